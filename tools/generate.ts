// Writes src/generated/: the boundary, a module for each entry of src/kernels/entries/, and the worklet as text. It skips
// what is up to date. With --checked it also builds the kernels with their assertions on, for the tests.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { boundaryModule, controlsClass } from './boundary.js';

const read = (path: string): string => readFileSync(path, 'utf8');

/** A hash of some files, and of the TypeScript in some folders. */
function fingerprint(sources: string[]): string {
  const hash = createHash('sha256');
  for (const source of sources) {
    const paths = /\.\w+$/.test(source)
      ? [source]
      : readdirSync(source, { recursive: true, encoding: 'utf8' })
          .filter((name) => name.endsWith('.ts'))
          .map((name) => join(source, name));
    for (const path of paths.sort()) hash.update(read(path));
  }
  return hash.digest('hex');
}

/** Adds a kernel and all that it imports to `found`. */
function withImports(path: string, found = new Set<string>()): Set<string> {
  if (found.has(path)) return found;
  found.add(path);
  for (const [, name] of read(path).matchAll(/from '(\..*)';$/gm))
    withImports(`${join(dirname(path), name)}.ts`, found);
  return found;
}

function write(name: string, text: string): void {
  const path = `src/generated/${name}`;
  mkdirSync(dirname(path), { recursive: true });
  if (!existsSync(path) || read(path) !== text) writeFileSync(path, text);
}

async function generate(name: string, sources: string[], make: () => Promise<string> | string): Promise<void> {
  const path = `src/generated/${name}`;
  const stamp = `// Sources: ${fingerprint([...sources, 'tools/generate.ts'])}\n`;
  if (!existsSync(path) || !read(path).startsWith(stamp)) write(name, stamp + (await make()));
}

write('kernels/controls.ts', controlsClass());
write(
  'boundary.ts',
  boundaryModule(read('src/kernels/hop/boundary.ts') + controlsClass() + read('src/kernels/hop/port.ts')),
);
write('playback-boundary.ts', boundaryModule(read('src/kernels/playback/boundary.ts')));

const COMPILER_SOURCES = [
  'src/runtime/arena.ts',
  'src/runtime/byte-text.ts',
  'tools/compile-kernels.ts',
  'tools/shrink-kernels.ts',
  'node_modules/assemblyscript/package.json',
];
for (const folder of process.argv.includes('--checked') ? ['', 'checked/'] : ['']) {
  for (const [index, file] of readdirSync('src/kernels/entries').sort().entries()) {
    const entry = `src/kernels/entries/${file}`;
    await generate(
      folder + file.replace('.ts', '-kernels.ts'),
      [...withImports(entry), ...COMPILER_SOURCES],
      async () => {
        const { compileKernels } = await import('./compile-kernels.js');
        return compileKernels(entry, index + 1, folder !== '');
      },
    );
  }
}

// The kernels count too: a worklet of another build may lay the boundary out differently.
const WORKLET_SOURCES = [
  ...['worklet', 'src/runtime', 'src/engine', 'src/kernels', 'src/lws', 'src/playback', 'src/nodes'],
  ...['tools/boundary.ts', 'tools/bundle-worklet.ts', 'tools/notice.ts', 'tools/target.ts'],
  ...['tsconfig.json', 'package-lock.json'],
];
const buildId = fingerprint(WORKLET_SOURCES).slice(0, 8);
write('build.ts', `export const BUILD: string = '${buildId}';\n`);
await generate('worklet.ts', WORKLET_SOURCES, async () => {
  const { bundleWorklet } = await import('./bundle-worklet.js');
  return bundleWorklet(buildId);
});
