// Finds files, exports and dependencies that nothing uses. Only what no import or npm script leads to is listed here.
export default {
  entry: [
    'src/{,tone/,spectral/}index.ts',
    'src/kernels/entries/*.ts',
    'worklet/entries/*.ts',
    'demo/*/main.ts',
    'test/**/*.{spec,test,worker,config}.js',
    'test/browser/page/*.js',
    'test/bench/browser/main.js',
    'test/bench/papers/*.js',
    'test/guides/{site,watch}.js',
    'test/kernels/*.ts',
    'test/package/install.js',
  ],
  // The app imports the installed package, and is only ever copied.
  project: ['{src,worklet,demo,tools,test}/**/*.{js,ts}', '!test/package/app/**'],
  // The package's tests start these by their paths.
  ignoreDependencies: ['@arethetypeswrong/cli', 'publint'],
  ignoreBinaries: ['pulseaudio'],
};
