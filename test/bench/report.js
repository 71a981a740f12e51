// Prints a benchmark's tables, and with --write puts them into the docs.
import { readFileSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { format, resolveConfig } from 'prettier';

export const machine = () => `${cpus()[0].model.trim()}, ${cpus().length} cores, Node ${process.versions.node}`;

export const figure = (value, digits = 1) => value.toFixed(digits).replace('-', '−');

export const quantile = (values, share) => Float64Array.from(values).sort()[Math.floor(share * values.length)];

/** With --write, saves a picture beside the page. */
export function publishPicture(name, text) {
  if (process.argv.includes('--write')) writeFileSync(`docs/${name}`, text);
  else console.log(`Add --write to save docs/${name}.\n`);
}

export function table(head, rows) {
  return [head, head.map((_, i) => (i ? '--:' : '---')), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

export const print = async (markdown) => console.log(await format(markdown, { parser: 'markdown' }));

/** In the page, a section stands between the comments `<!-- name -->` and `<!-- /name -->`. */
export async function publish(name, markdown, path = 'docs/benchmarks.md') {
  await print(markdown);
  if (!process.argv.includes('--write')) return;
  const section = new RegExp(`(<!-- ${name} -->)[^]*(<!-- /${name} -->)`);
  const page = readFileSync(path, 'utf8');
  if (!section.test(page)) throw new Error(`${path} has no section named ${name}`);
  writeFileSync(
    path,
    await format(
      page.replace(section, (_, start, end) => `${start}\n\n${markdown}\n\n${end}`),
      { ...(await resolveConfig(path)), parser: 'markdown' },
    ),
  );
}

export function readRounds(text) {
  if (!/^[1-9]\d*$/.test(text)) throw new Error(`--rounds must be a whole number of 1 or more, not "${text}"`);
  return Number(text);
}
