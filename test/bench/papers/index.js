// Sets the papers' figures beside ours: npm run bench:papers -- [section…] [--clips DIR] [--onsets DIR] [--no-timing] [--write]
//
// Clips named speech* are joined as the speech, and solo-piano* and solo-guitar* as the music. Beside each WAV file of
// --onsets lies a .onsets file, with a time in seconds on each line. The wavelet sections need about 3 GB of memory.
//
// Every other .js file in this folder is a section, and shared code lies in support/. A section exports its `title`, its
// `method`, and by default an async function of { clips, onsets, timing, table }: the two folders or undefined, whether
// to time anything, and table(title, header, rows, note), which adds to its page.
import { readdirSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { publish, table as markdownTable } from '../report.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    clips: { type: 'string' },
    onsets: { type: 'string' },
    'no-timing': { type: 'boolean' },
    write: { type: 'boolean' },
  },
});
const sections = readdirSync(import.meta.dirname)
  .filter((file) => file.endsWith('.js') && file !== 'index.js')
  .map((file) => file.slice(0, -3))
  .sort();

const unknown = positionals.find((name) => !sections.includes(name));
if (unknown !== undefined) {
  console.error(`There is no section "${unknown}"; use ${sections.join(', ')}`);
  process.exit(2);
}
for (const name of positionals.length > 0 ? positionals : sections) {
  const { default: run, title, method } = await import(`./${name}.js`);
  const parts = [method];
  const table = (heading, header, rows, ...notes) => parts.push(`## ${heading}`, markdownTable(header, rows), ...notes);
  await run({ clips: values.clips, onsets: values.onsets, timing: !values['no-timing'], table });
  const folders = ['clips', 'onsets'].flatMap((flag) => (values[flag] ? ` --${flag} ${flag.toUpperCase()}` : []));
  await publish({ name, title, command: `bench:papers -- ${name}${folders.join('')}` }, ...parts);
}
