import { element } from './dom.js';

/** How many files have been given each name. */
const given = new Map<string, number>();

/** Saves a file under a name that the page has not used before, and returns that name. */
export function download(blob: Blob, stem: string, extension: string): string {
  const count = (given.get(`${stem}.${extension}`) ?? 0) + 1;
  given.set(`${stem}.${extension}`, count);
  const [href, name] = [URL.createObjectURL(blob), `${stem}${count > 1 ? `_${count}` : ''}.${extension}`];
  element('a', { href, download: name }).click();
  // Some browsers read the blob only after the user has answered their dialog.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  return name;
}

/** The local time for a file's name, as 2030-01-31_18.05.59. */
export function stampOf(date = new Date()): string {
  const local = new Date(date.getTime() - 60_000 * date.getTimezoneOffset());
  return local.toISOString().slice(0, 19).replace('T', '_').replaceAll(':', '.');
}
