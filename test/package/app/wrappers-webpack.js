import { hearWrappers } from './wrappers.js';

globalThis.heard = hearWrappers(new URL('rephase/worklet', import.meta.url));
