import { wasmText } from '../generated/playback-kernels.js';
import { lazyModule } from '../runtime/wasm.js';

export const playbackModule = /* @__PURE__ */ lazyModule(wasmText);
