import { SLOTS, SLOT_BYTES } from '../src/runtime/arena.js';
import { bytesToText } from '../src/runtime/byte-text.js';

interface Compiler {
  main(
    args: string[],
    io: { stderr: NodeJS.WriteStream; writeFile: (name: string, contents: Uint8Array | string) => void },
  ): Promise<{ error: Error | null }>;
}

// Not imported by a literal name: its declarations would tell the whole project that an array's `at` never gives undefined.
const COMPILER = 'assemblyscript/asc';
const asc = (await import(COMPILER)) as Compiler;

// Warning 112 is about vectors in exported signatures, which only the kernels' own helpers have.
const FLAGS = '--enable simd -O3 --runtime stub --importMemory --noAssert --use abort= --disableWarning 112'.split(' ');

/** Modules share a memory, so each has its own slot for constants. The optimizer assumes that the first 1 kB is unused. */
function slotFlags(slot: number): string[] {
  if (slot >= SLOTS) throw new RangeError(`There is room for only ${SLOTS} kernel modules`);
  return ['--memoryBase', `${slot * SLOT_BYTES + 1024}`, '--lowMemoryLimit', `${(slot + 1) * SLOT_BYTES}`];
}

/**
 * Compiles an AssemblyScript entry to a TypeScript module that holds its WebAssembly and the type of its exports.
 * Slot 0 is for a module that is not part of the library, such as a test's.
 */
export async function compileKernels(entry: string, slot = 0): Promise<string> {
  const files = new Map<string, Uint8Array | string>();
  const { error } = await asc.main(
    [entry, ...FLAGS, ...slotFlags(slot), '--outFile', 'out.wasm', '--bindings', 'esm'],
    {
      stderr: process.stderr,
      writeFile: (name, contents) => void files.set(name, contents),
    },
  );
  const [binary, declarations] = [files.get('out.wasm'), files.get('out.d.ts')];
  if (error || !binary || typeof declarations !== 'string') throw new Error(`${entry} did not compile`);
  const signatures = [...declarations.matchAll(/^export declare function (.*)$/gm)].map((match) => `  ${match[1]}\n`);
  return [
    `// Generated from ${entry}.`,
    `export interface Kernels {\n  memory: WebAssembly.Memory;\n${signatures.join('')}}`,
    `export const wasmText: string = ${JSON.stringify(bytesToText(binary as Uint8Array))};\n`,
  ].join('\n');
}
