// Builds the command as the package does, and runs it in a folder of its own for each test.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { buffer, text } from 'node:stream/consumers';
import { afterAll, beforeEach, expect } from 'vitest';
import { bundleCommand } from '../../../tools/bundle-programs.ts';
import { cents, levelDb, pitchOf } from '../../support/measures.js';
import { tone } from '../../support/signals.js';
import { buildWav } from '../../support/wav-forms.js';
import { parseWav } from '../../support/wav.js';

const root = mkdtempSync(join(tmpdir(), 'rephase-command-'));
export const PROGRAM = join(root, 'cli.mjs');
writeFileSync(PROGRAM, await bundleCommand());
afterAll(() => rmSync(root, { recursive: true }));

let folder;
beforeEach(() => void (folder = mkdtempSync(join(root, 'test-'))));

/** In CI a program that is missing fails its tests. Elsewhere they are skipped. */
export const lacks = (program) => !process.env.CI && Boolean(spawnSync(program, ['--version']).error);

export const at = (name = '') => join(folder, name);
export const get = (name) => readFileSync(at(name));
export const names = (inner) => readdirSync(at(inner)).sort();

export function put(name, bytes) {
  mkdirSync(dirname(at(name)), { recursive: true });
  writeFileSync(at(name), bytes);
}

/** A second of 440 Hz at 8 kHz. */
export const TONE = buildWav([tone(440, 8000, 8000)]);

export function start(args, { program = process.execPath, env } = {}) {
  const all = program === process.execPath ? [PROGRAM, ...args] : args;
  const child = spawn(program, all, { cwd: folder, env: { ...process.env, ...env } });
  child.stdin.on('error', () => {});
  const parts = [once(child, 'close'), buffer(child.stdout), text(child.stderr)];
  const ended = Promise.all(parts).then(([[status, signal], out, said]) => ({ status: status ?? signal, out, said }));
  return { child, ended };
}

/** Takes arguments as a list, or as one text with spaces between them. */
export function run(args, { input, ...options } = {}) {
  const { child, ended } = start(typeof args === 'string' ? args.split(' ') : args, options);
  child.stdin.end(input);
  return ended;
}

/** Expects success, without a word. Returns standard output. */
export async function succeed(args, options) {
  const { status, out, said } = await run(args, options);
  expect({ status, said }).toEqual({ status: 0, said: '' });
  return out;
}

export function expectTone(bytes, hz, frames) {
  const { channels, sampleRate } = parseWav(bytes);
  if (frames !== undefined) expect(channels[0].length).toBe(frames);
  const middle = channels[0].subarray(channels[0].length / 4, (3 * channels[0].length) / 4);
  expect(Math.abs(cents(pitchOf(middle, sampleRate), hz))).toBeLessThan(2);
  expect(Math.abs(levelDb(middle))).toBeLessThan(0.5);
}
