// A quality figure is the same on every run, so it is kept on disk under a hash of all that it depends on.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

const FOLDER = join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'rephase-bench');

const hashOf = (parts) => parts.reduce((hash, part) => hash.update(part), createHash('sha256')).digest('hex');
const hashOfFiles = (paths) => hashOf(paths.map((path) => readFileSync(path)));
const sourcesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => join(folder, name))
    .sort();

const METHOD = hashOfFiles([
  ...['columns', 'engines', 'material', 'peers'].map((name) => `test/bench/compare/${name}.js`),
  ...['chords', 'measures', 'resample', 'score', 'sounds', 'texture'].map((name) => `test/support/${name}.js`),
]);
const OURS = hashOfFiles(['src/engine', 'src/runtime', 'src/kernels'].flatMap(sourcesIn));
const PEERS = hashOfFiles(
  ['signalsmith-stretch', 'rubberband-wasm', 'soundtouchjs'].map((name) => `node_modules/${name}/package.json`),
);

/** Returns a function that gives a row's figure in a column, and calls `measure` only if it is not kept yet. */
export function cacheFor(recordings) {
  const sound = hashOf(recordings.flatMap(({ name, channels }) => [name, channels[0]]));
  mkdirSync(FOLDER, { recursive: true });
  return async ({ name, delayMs }, column, measure) => {
    const code = name.startsWith('Rephase') ? OURS : PEERS;
    const path = join(FOLDER, hashOf([METHOD, sound, code, `${name}/${delayMs}/${column}`]));
    const kept = existsSync(path) && readFileSync(path, 'utf8');
    if (kept) return kept === 'null' ? null : Number(kept);
    const value = await measure();
    writeFileSync(path, String(value));
    return value;
  };
}
