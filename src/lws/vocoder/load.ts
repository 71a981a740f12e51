import { wasmText } from '../../generated/vocoder-kernels.js';
import { lazyModule } from '../../runtime/wasm.js';

/** Compiles the module that a `VocoderCore` is made from. Apart from the core, so that a worklet need not embed it. */
export const loadVocoderModule = /* @__PURE__ */ lazyModule(wasmText);
