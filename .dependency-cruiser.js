// Imports point one way, with no circles. docs/architecture.md describes the folders.

/** For each folder of src/, the others that it may import from. */
const MAY_IMPORT = {
  kernels: [],
  runtime: [],
  lws: ['runtime'],
  engine: ['runtime'],
  playback: ['runtime', 'engine'],
  offline: ['runtime', 'engine', 'playback'],
  files: [],
  cli: ['runtime', 'engine', 'playback', 'offline', 'files'],
  spectral: ['runtime', 'lws'],
  nodes: ['runtime', 'lws', 'engine', 'playback'],
  latency: ['runtime', 'engine', 'nodes'],
  tone: ['runtime', 'engine', 'playback', 'nodes'],
};
const PAUSES = '^src/playback/pauses/';
/** The engine takes the spectral toolkit's `threshold` option, and a live shifter skips pauses as a player does. */
const EXCEPTIONS = { engine: ['^src/lws/threshold\\.ts$', PAUSES] };

const PROJECT = '^(src|worklet|demo|tools|test)/';
const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

export default {
  forbidden: [
    forbid('no-circles', {}, { circular: true }),
    forbid('no-missing-files', {}, { couldNotResolve: true }),
    ...Object.entries(MAY_IMPORT).map(([folder, others]) =>
      forbid(
        `${folder}-imports-only-downwards`,
        { path: `^src/${folder}/` },
        {
          path: PROJECT,
          pathNot: [`^src/(${[folder, 'generated', ...others].join('|')})/`, ...(EXCEPTIONS[folder] ?? [])],
        },
      ),
    ),
    forbid(
      'every-folder-has-a-rule',
      { path: '^src/[^/]+/', pathNot: `^src/(${['generated', ...Object.keys(MAY_IMPORT)].join('|')})/` },
      {},
    ),
    forbid(
      'pauses-stand-below-the-engine',
      { path: PAUSES },
      { path: PROJECT, pathNot: [PAUSES, '^src/(generated|runtime)/'] },
    ),
    forbid('main-entry-loads-no-other-entry', { path: '^src/index\\.ts$' }, { path: '^src/(tone|spectral)/' }),
    forbid(
      'worklet-imports-only-downwards',
      { path: '^worklet/' },
      { path: PROJECT, pathNot: '^(worklet|src/(generated|runtime|lws|engine|playback|nodes))/' },
    ),
    forbid(
      'demo-uses-only-the-public-entries-and-the-file-reader',
      { path: '^demo/' },
      { path: PROJECT, pathNot: ['^demo/', '^src/files/', '^src/((tone|spectral)/)?index\\.ts$'] },
    ),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    exclude: { path: '^demo/dist/' },
    // Imports of types count too.
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'types', 'default'] },
  },
};
