// An output is written under a temporary name beside its place, and gets its own name only when it is whole.
import { randomUUID } from 'node:crypto';
import { chmodSync, linkSync, lstatSync, realpathSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { atExit } from './at-exit.js';
import { statOf } from './tasks.js';

export interface Draft {
  path: string;
  publish(): void;
  /** Removes the temporary name, published or not. */
  remove: () => void;
}

function checkIsFree(path: string): void {
  if (lstatSync(path, { throwIfNoEntry: false })) throw new Error('it exists. Add --overwrite to replace it');
}

/** Unlike a rename, a link fails if the name has been taken meanwhile. Not every file system has links. */
function moveToFreeName(from: string, to: string): void {
  try {
    linkSync(from, to);
  } catch {
    checkIsFree(to);
    renameSync(from, to);
  }
}

export function startDraft(name: string, overwrite: boolean): Draft {
  if (!overwrite) checkIsFree(name);
  const old = statOf(name);
  // A symbolic link stays, and leads to the new file.
  const place = old ? realpathSync(name) : name;
  // FFmpeg goes by the extension.
  const path = join(dirname(place), `.rephase-${randomUUID()}${extname(name)}`);
  writeFileSync(path, '', { flag: 'wx', mode: old && old.mode | 0o200 });
  return {
    path,
    publish() {
      if (old) chmodSync(path, old.mode);
      (overwrite ? renameSync : moveToFreeName)(path, place);
    },
    remove: atExit(() => rmSync(path, { force: true })),
  };
}
