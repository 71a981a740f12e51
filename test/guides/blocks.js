// Finds the docs' examples. Each `ts` block is a whole module, and runs on the page in site.js, unless:
// - its first line is `// name.ts`: then it is that file, for the document's other blocks to import or start as a worker;
// - it imports from 'node:': then it runs in Node, beside a song.wav.
// `<!-- heard: 659.3 Hz -->` above a block is the pitch that must reach the output, and `440, 659.3 Hz` is a chord.
// Every fixture sounds at 440 Hz.
import { existsSync, readFileSync, readdirSync } from 'node:fs';

const guides = readdirSync('docs/guides').map((name) => `docs/guides/${name}`);
const DOCUMENTS = [...guides, 'README.md', 'docs/latency.md', 'docs/api-tune.md', 'docs/mel.md'].filter(
  (path) => path.endsWith('.md') && existsSync(path),
);
const BLOCK = /(?:<!-- heard: (?<hz>[\d., ]+) Hz -->\s+)?^ *```(?:ts|typescript)\n(?<code>[^]*?)^ *```$/gm;

function blocksOf(document) {
  const text = readFileSync(document, 'utf8');
  return [...text.matchAll(BLOCK)].map(({ groups: { hz, code }, index }) => {
    const line = text.slice(0, text.indexOf('```', index)).split('\n').length;
    const name = /^\/\/ ([\w.-]+\.ts)\n/.exec(code)?.[1];
    const place = name ? 'imported' : code.includes("from 'node:") ? 'node' : 'page';
    const file = `${document.replace(/\.md$/, '')}/${name ?? `line-${line}.ts`}`;
    return { title: `${document}:${line}`, file, code, place, pitches: hz?.split(',').map(Number) };
  });
}

export const BLOCKS = DOCUMENTS.flatMap(blocksOf);
