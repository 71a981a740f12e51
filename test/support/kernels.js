import { Workspace, lazyModule } from '../../src/runtime/wasm.ts';
import { compileKernels } from '../../tools/compile-kernels.ts';

/** Compiles an entry of test/kernels/, and returns a function that makes fresh workspaces for it. */
export async function testKernels(name) {
  const source = await compileKernels(`test/kernels/${name}.ts`);
  const module = await lazyModule(JSON.parse(/wasmText: string = (.*);/.exec(source)[1]))();
  return () => new Workspace(module, Infinity);
}
