import asc from 'assemblyscript/asc';

// Warning 112 is about vectors in exported signatures, which only the kernels' own helpers have.
const FLAGS = '--enable simd -O3 --runtime stub --noAssert --use abort= --disableWarning 112'.split(' ');

/** Compiles an AssemblyScript entry to a TypeScript module that holds its WebAssembly and the type of its exports. */
export async function compileKernels(entry: string): Promise<string> {
  const files = new Map<string, Uint8Array | string>();
  const { error } = await asc.main([entry, ...FLAGS, '--outFile', 'out.wasm', '--bindings', 'esm'], {
    stderr: process.stderr,
    writeFile: (name, contents) => void files.set(name, contents),
  });
  const [binary, declarations] = [files.get('out.wasm'), files.get('out.d.ts')];
  if (error || !binary || typeof declarations !== 'string') throw new Error(`${entry} did not compile`);
  const signatures = [...declarations.matchAll(/^export declare function (.*)$/gm)].map((match) => `  ${match[1]}\n`);
  return [
    `// Generated from ${entry}.`,
    `export interface Kernels {\n  memory: WebAssembly.Memory;\n${signatures.join('')}}`,
    `export const wasmBase64: string = '${Buffer.from(binary).toString('base64')}';\n`,
  ].join('\n');
}
