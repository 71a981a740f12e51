// Reads the command line. Whatever it throws is the user's mistake, and no file has been touched yet.
import { existsSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { parseArgs } from 'node:util';
import { readRecipe, type ConversionOptions } from '../offline/conversion.js';
import { checkDurationIsAlone } from '../offline/duration.js';
import { checkInteger, checkNumber, describe } from '../runtime/check.js';
import { EXPERT_FLAGS, RUN_FLAGS, SOUND_FLAGS, flagOf, type Kind } from './flags.js';
import { reasonOf } from './reason.js';

/** The library's options, but for what each file brings itself. */
export type Sound = Omit<ConversionOptions, 'sampleRate'> & { duration?: number };

interface RunOptions {
  outDir?: string;
  format?: string;
  overwrite?: boolean;
  jobs?: number;
  help?: boolean;
  version?: boolean;
}

export interface Command extends RunOptions {
  files: string[];
  sound: Sound;
  jobs: number;
}

const FLAGS = new Map(
  Object.entries({ ...SOUND_FLAGS, ...EXPERT_FLAGS, ...RUN_FLAGS }).map(([name, [kind]]) => [
    flagOf(name),
    { name, kind },
  ]),
);
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** Anything else stays text, for the library to refuse by name and range. */
const toNumber = (text: string): number | string => (NUMBER.test(text) ? Number(text) : text);

function readPairs(text: string): unknown {
  if (text.trimStart().startsWith('[') && !existsSync(text)) return JSON.parse(text);
  // The decoder drops a byte order mark.
  return JSON.parse(new TextDecoder().decode(readFileSync(text)));
}

function readValue(flag: string, kind: Kind, text: string): unknown {
  if (kind === 'number') return toNumber(text);
  if (kind === 'list' && /^\d/.test(text)) return text.split(',').map((part) => toNumber(part.trim()));
  if (kind !== 'pairs') return text;
  try {
    return readPairs(text);
  } catch (cause) {
    throw new Error(`${flag} must be pairs in JSON, such as [[0, 0], [1, 2]], or a file of them: ${reasonOf(cause)}`, {
      cause,
    });
  }
}

/** Sets a dotted name. A switch such as `tune` leaves the settings that its own flags have made. */
function assign(options: Record<string, unknown>, [key, ...rest]: string[], value: unknown): void {
  const inner = typeof options[key] === 'object' ? (options[key] as Record<string, unknown>) : undefined;
  if (rest.length > 0) assign((options[key] = inner ?? {}), rest, value);
  else options[key] = value === true ? (inner ?? true) : value;
}

/** A shell's `*` can give a name that starts with a dash. With `./` before it, it is no flag. */
function asPath(argument: string): string {
  const isFile = /^-[^-].*\.[a-z]\w*$/is.test(argument) || (/^-(?!-?$)/.test(argument) && existsSync(argument));
  return isFile ? `./${argument}` : argument;
}

function readFlag(flag: string, text: string | undefined): [name: string, value: unknown] {
  const negated = FLAGS.get(flag.replace(/^--no-/, ''));
  const known = negated?.kind === 'switch' ? negated : FLAGS.get(flag === '-h' ? 'help' : flag.replace(/^--/, ''));
  if (!known) throw new Error(`${flag} is no option. If it is a file, write ./ before it`);
  if (known.kind === 'switch') {
    if (text !== undefined) throw new Error(`${flag} takes no value`);
    return [known.name, known !== negated];
  }
  if (!text || text.startsWith('--')) throw new Error(`${flag} needs a value`);
  return [known.name, readValue(flag, known.kind, text)];
}

function readArguments(given: string[]) {
  const args = given.map(asPath);
  const valued = [...FLAGS].filter(([, { kind }]) => kind !== 'switch');
  const options = Object.fromEntries(valued.map(([flag]) => [flag, { type: 'string' } as const]));
  // The strict mode refuses `--semitones -3`.
  const { tokens, positionals } = parseArgs({ args, options, strict: false, tokens: true });
  const [sound, run]: Record<string, unknown>[] = [{}, {}];
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    const [name, value] = readFlag(args[token.index].split('=')[0], token.value);
    assign(name in RUN_FLAGS ? run : sound, name.split('.'), value);
  }
  if (typeof sound.tune === 'boolean') sound.tune = sound.tune ? {} : null;
  return { files: positionals, sound: sound as Sound, run: run as RunOptions };
}

export function readCommandLine(args: string[]): Command {
  const { files, sound, run } = readArguments(args);
  const { duration, ...options } = sound;
  if (duration !== undefined) {
    checkNumber('duration', duration, 0);
    checkDurationIsAlone(options);
  }
  // Whether the options are good does not depend on the sample rate.
  readRecipe({ ...options, sampleRate: 48000 });
  const { format, jobs = availableParallelism() } = run;
  if (format !== undefined && !/^\.?\w+$/.test(format))
    throw new Error(`--format must be an extension such as wav or flac, not ${describe(format)}`);
  return { ...run, files, sound, jobs: checkInteger('jobs', jobs, 1) };
}
