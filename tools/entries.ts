/** The source of each entry point of the package, by the name of its file in dist/. */
export const ENTRIES = { index: 'src/index.ts', tone: 'src/tone/index.ts', spectral: 'src/spectral/index.ts' };
