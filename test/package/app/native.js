import { createShifter } from 'rephase';
import { hear } from './hear.js';

const context = new OfflineAudioContext(1, 48000, 48000);
globalThis.heard = Promise.all([hear(context, createShifter(context, { semitones: 7 }))]);
