// Works out which file goes where.
import { statSync } from 'node:fs';
import { join, parse, resolve } from 'node:path';
import type { Command } from './command-line.js';

/** Stands for standard input or output. */
export const PIPE = '-';

export interface Task {
  from: string;
  to: string;
  /** Why it must not be done. */
  clash?: string;
}

export function statOf(path: string) {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

function onlyTask({ files, format }: Command): Task {
  const [from, to] = files;
  if (files.length !== 2) throw new Error('Give an input and an output, or any number of files and --out-dir');
  if (format) throw new Error("--format goes with --out-dir. One output has its own extension's format");
  if (to !== PIPE && (/[\\/]$/.test(to) || statOf(to)?.isDirectory()))
    throw new Error(`${to} is a folder. Write --out-dir before it`);
  if (from === PIPE && process.stdin.isTTY) throw new Error('Standard input is a terminal. Pipe a sound into it');
  if (to === PIPE && process.stdout.isTTY)
    throw new Error('Standard output is a terminal. Pipe it to a program or a file');
  return { from, to };
}

export function tasksOf(command: Command): Task[] {
  const { files, outDir, format } = command;
  if (outDir === undefined) return [onlyTask(command)];
  if (files.length === 0) throw new Error('Give the files to convert');
  if (files.includes(PIPE)) throw new Error('Standard input has no name to keep in --out-dir. Give an output instead');

  // Each path belongs to the one task that reads it, or else to the first that would write it.
  const owners = new Map(files.map((file) => [resolve(file), file]));
  return [...owners.values()].map((from) => {
    const { name, ext } = parse(from);
    // A file that is named like the pipe stays a file.
    const to = join(outDir, name + (format?.replace(/^\.?/, '.') ?? ext)).replace(/^-$/, './-');
    const owner = owners.get(resolve(to)) ?? from;
    owners.set(resolve(to), owner);
    return { from, to, clash: owner === from ? undefined : `its output, ${to}, is taken by ${owner}` };
  });
}
