import { render } from 'rephase';
import { frequencyOf } from './hear.js';

const tone = Float32Array.from({ length: 48000 }, (_, i) => 0.5 * Math.sin((2 * Math.PI * 440 * i) / 48000));
const [shifted] = await render([tone], { sampleRate: 48000, semitones: 7 });
console.log(String(frequencyOf(shifted, 48000)));
