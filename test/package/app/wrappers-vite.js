import workletUrl from 'rephase/worklet?url';
import { hearWrappers } from './wrappers.js';

globalThis.heard = hearWrappers(workletUrl);
