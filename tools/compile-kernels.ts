import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import binaryen from 'assemblyscript/binaryen';
import { SLOTS, SLOT_BYTES } from '../src/runtime/arena.js';
import { bytesToText } from '../src/runtime/byte-text.js';
import { TRANSFORMS, optimiseForSize, shortenConstants } from './shrink-kernels.js';

interface Compiler {
  main(
    args: string[],
    io: {
      stderr: NodeJS.WriteStream;
      transforms: { afterCompile(module: binaryen.Module): void }[];
      readFile: (name: string, folder: string) => string | null;
      writeFile: (name: string, contents: Uint8Array | string) => void;
    },
  ): Promise<{ error: Error | null }>;
}

// Not imported by a literal name: its declarations would tell the whole project that an array's `at` never gives undefined.
const COMPILER = 'assemblyscript/asc';
const asc = (await import(COMPILER)) as Compiler;

// Warning 112 is about vectors in exported signatures, which only the kernels' own helpers have.
const FLAGS = '--enable simd -O3 --importMemory --zeroFilledMemory --use abort= --disableWarning 112'.split(' ');
// The stack is only for a garbage collector, and a size of 0 would mean the default.
const RUNTIME_FLAGS = '--runtime runtime --stackSize 16'.split(' ');

/** In place of AssemblyScript's own runtime: `new` takes its memory from the host, and nothing is ever freed. */
const RUNTIME = `import { reserve } from './src/kernels/hop/host';
@global function __alloc(bytes: usize): usize { return reserve(bytes); }`;

function readFile(name: string, folder: string): string | null {
  if (name === 'runtime.ts') return RUNTIME;
  return existsSync(resolve(folder, name)) ? readFileSync(resolve(folder, name), 'utf8') : null;
}

/** Modules share a memory, so each has its own slot for constants. The optimizer assumes that the first 1 kB is unused. */
function slotFlags(slot: number): string[] {
  if (slot >= SLOTS) throw new RangeError(`There is room for only ${SLOTS} kernel modules`);
  return ['--memoryBase', `${slot * SLOT_BYTES + 1024}`, '--lowMemoryLimit', `${(slot + 1) * SLOT_BYTES}`];
}

/**
 * Compiles an AssemblyScript entry to a TypeScript module that holds its WebAssembly and the type of its exports.
 * Slot 0 is for a module that is not part of the library, such as a test's. In a `checked` module a failed `assert` traps,
 * and the stack names its function.
 */
export async function compileKernels(entry: string, slot: number, checked: boolean): Promise<string> {
  // Otherwise the loads in an `assert` that is left out would stay.
  binaryen.setTrapsNeverHappen(!checked);
  const files = new Map<string, Uint8Array | string>();
  const { error } = await asc.main(
    [
      entry,
      ...FLAGS,
      ...RUNTIME_FLAGS,
      checked ? '--debug' : '--noAssert',
      ...slotFlags(slot),
      '--outFile',
      'out.wasm',
      '--bindings',
      'esm',
    ],
    {
      stderr: process.stderr,
      transforms: TRANSFORMS,
      readFile,
      writeFile: (name, contents) => void files.set(name, contents),
    },
  );
  const [binary, declarations] = [files.get('out.wasm'), files.get('out.d.ts')];
  if (error || !binary || typeof declarations !== 'string') throw new Error(`${entry} did not compile`);
  const shipped = checked ? (binary as Uint8Array) : shortenConstants(optimiseForSize(binary as Uint8Array));
  if (!WebAssembly.validate(Uint8Array.from(shipped))) throw new Error(`${entry} compiled to invalid WebAssembly`);
  const signatures = [...declarations.matchAll(/^export declare function (.*)$/gm)].map((match) => `  ${match[1]}\n`);
  return [
    `// Generated from ${entry}.`,
    `export interface Kernels {\n  memory: WebAssembly.Memory;\n${signatures.join('')}}`,
    `export const wasmText: string = ${JSON.stringify(bytesToText(shipped))};\n`,
  ].join('\n');
}
