// Finds the docs' examples. Each `ts` or `tsx` block is a whole module, and runs on the page in site.js, unless
// its first line is `// name.ts`: then it is that file, for the document's other blocks to import or start as a worker.
// `<!-- heard: 659.3 Hz -->` above a block is the pitch that must reach the output, and `440, 659.3 Hz` is a chord.
// Every fixture sounds at 440 Hz.
import { readFileSync, readdirSync } from 'node:fs';

const pages = readdirSync('docs', { recursive: true }).map((name) => `docs/${name}`);
const DOCUMENTS = ['README.md', 'CONTRIBUTING.md', ...pages].filter((path) => path.endsWith('.md'));
const BLOCK = /(?:<!-- heard: (?<hz>[\d., ]+) Hz -->\s+)?^ *```(?<type>tsx?)\n(?<code>[^]*?)^ *```$/gm;

function blocksOf(document) {
  const text = readFileSync(document, 'utf8');
  return [...text.matchAll(BLOCK)].map(({ groups: { hz, type, code }, index }) => {
    const line = text.slice(0, text.indexOf('```', index)).split('\n').length;
    const name = /^\/\/ ([\w.-]+\.ts)\n/.exec(code)?.[1];
    const place = name ? 'imported' : 'page';
    const file = `${document.replace(/\.md$/, '')}/${name ?? `line-${line}.${type}`}`;
    return { title: `${document}:${line}`, file, code, place, pitches: hz?.split(',').map(Number) };
  });
}

export const BLOCKS = DOCUMENTS.flatMap(blocksOf);
