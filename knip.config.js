// Finds files, exports and dependencies that nothing uses. Only what no import or npm script leads to is listed here.
const GUIDES_IMPORT = ['react', 'react-dom', '@types/react', '@types/react-dom', 'livekit-client'];

export default {
  entry: [
    'src/{,tone/,spectral/}index.ts',
    'src/cli/main.ts',
    'src/kernels/entries/*.ts',
    'worklet/entries/*.ts',
    // Generated code uses these.
    'src/kernels/hop/{boundary,host}.ts',
    'src/runtime/struct.ts',
    'demo/*/main.ts',
    'tools/reference/unnamed.ts',
    'test/**/*.{spec,test,worker,config}.js',
    'test/browser/page/*.js',
    'test/bench/browser/main.js',
    'test/browser/every-node.js',
    'test/bench/papers/{*,support/batch-cost}.js',
    'test/guides/{site,watch}.js',
    'test/kernels/*.ts',
    'test/support/checked-kernels.js',
    'test/package/install.js',
  ],
  // The app imports the installed package, and is only ever copied.
  project: ['{src,worklet,demo,tools,test}/**/*.{js,ts}', '!test/package/app/**'],
  // Tests and tools reach these by a path, or by a name that is not a literal.
  ignoreDependencies: ['@arethetypeswrong/cli', 'publint', 'tone-15.1', ...GUIDES_IMPORT],
  ignoreBinaries: ['pulseaudio', 'ffmpeg', 'ffprobe'],
};
