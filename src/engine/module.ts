import { wasmText } from '../generated/engine-kernels.js';
import { lazyModule } from '../runtime/wasm.js';

export const engineModule = /* @__PURE__ */ lazyModule(wasmText);
