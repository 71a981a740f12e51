// Writes src/generated/: a module for each entry of src/kernels/entries/, and the worklet as a string. Skips what is up to date.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

function fingerprint(folders: string[]): string {
  const hash = createHash('sha256').update(readFileSync('package.json'));
  for (const folder of folders) {
    for (const name of readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort()) {
      if (name.endsWith('.ts')) hash.update(readFileSync(join(folder, name)));
    }
  }
  return hash.digest('hex');
}

async function generate(name: string, folders: string[], make: () => Promise<string> | string): Promise<void> {
  const path = `src/generated/${name}`;
  const stamp = `// Sources: ${fingerprint([...folders, 'tools'])}\n`;
  if (!existsSync(path) || !readFileSync(path, 'utf8').startsWith(stamp)) writeFileSync(path, stamp + (await make()));
}

mkdirSync('src/generated', { recursive: true });
for (const [index, file] of readdirSync('src/kernels/entries').sort().entries()) {
  await generate(file.replace('.ts', '-kernels.ts'), ['src/kernels'], async () => {
    const { compileKernels } = await import('./compile-kernels.js');
    return compileKernels(`src/kernels/entries/${file}`, index + 1);
  });
}

const WORKLET_SOURCES = ['worklet', 'src/runtime', 'src/engine', 'src/lws', 'src/nodes'];
await generate(
  'build.ts',
  WORKLET_SOURCES,
  () => `export const BUILD: string = '${fingerprint(WORKLET_SOURCES).slice(0, 8)}';\n`,
);
await generate('worklet.ts', WORKLET_SOURCES, async () => {
  const { bundleWorklet } = await import('./bundle-worklet.js');
  return `export const workletSource: string = ${JSON.stringify(await bundleWorklet())};\n`;
});
