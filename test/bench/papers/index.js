// Sets the papers' figures beside ours: npm run bench:papers -- [section…] [--clips DIR] [--onsets DIR] [--no-timing]
//
// Every other .js file in this folder is a section, and shared code lies in support/. A section's default export is an
// async function of { clips, onsets, timing, table }: the two folders or undefined, whether to time anything, and
// table(title, header, rows), which prints Markdown.
import { readdirSync } from 'node:fs';
import { parseArgs } from 'node:util';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { clips: { type: 'string' }, onsets: { type: 'string' }, 'no-timing': { type: 'boolean' } },
});
const sections = readdirSync(import.meta.dirname)
  .filter((file) => file.endsWith('.js') && file !== 'index.js')
  .map((file) => file.slice(0, -3))
  .sort();

function table(title, header, rows) {
  const lines = [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`);
  console.log(`### ${title}\n\n${lines.join('\n')}\n`);
}

const unknown = positionals.find((name) => !sections.includes(name));
if (unknown !== undefined) {
  console.error(`There is no section "${unknown}"; use ${sections.join(', ')}`);
  process.exit(2);
}
for (const name of positionals.length > 0 ? positionals : sections) {
  console.log(`## ${name}\n`);
  const { default: run } = await import(`./${name}.js`);
  await run({ clips: values.clips, onsets: values.onsets, timing: !values['no-timing'], table });
}
