// How the command treats the user's files, pipes and terminal.
import { execFileSync } from 'node:child_process';
import { chmodSync, lstatSync, mkdirSync, statSync, symlinkSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { describe, expect, test, vi } from 'vitest';
import { tone } from '../../support/signals.js';
import { buildWav, text } from '../../support/wav-forms.js';
import { PROGRAM, TONE, at, expectTone, get, lacks, names, put, run, start, succeed } from './command.js';

const UP = '--semitones 12';
const STREAMED = buildWav([tone(440, 8000, 8000)], { size: 0xffffffff, before: [text('LIST', 100_001)] });
const NO_FFMPEG = { env: { PATH: '' } };
const posixTest = test.skipIf(process.platform === 'win32');

/** Starts on a pipe that stays open, and resolves when some of the output has been written. */
async function startWriting(output, ...flags) {
  const running = start(['-', output, ...flags]);
  running.child.stdin.write(Buffer.concat([STREAMED, Buffer.alloc(200_000)]));
  await vi.waitFor(
    () => expect(statSync(at(names().find((name) => name[0] === '.'))).size).toBeGreaterThan(1000),
    60_000,
  );
  return running;
}

test('a bad file is named, the rest go on, and the status says so', async () => {
  for (const name of ['a.wav', 'z.wav', 'again/a.wav']) put(name, TONE);
  put('empty.wav', '');
  put('header.wav', TONE.subarray(0, 30));
  put('bare.wav', TONE.subarray(0, 44));
  put('song.mp3', 'ID3 and so on');
  put('slow.wav', buildWav([[0]], { sampleRate: 4000 }));
  put('adpcm.wav', buildWav([[0]], { tag: 2 }));
  mkdirSync(at('folder.wav'));
  const bad = {
    'gone.wav': 'no such file or directory',
    'empty.wav': 'it is empty',
    'header.wav': 'its WAV header is cut short or damaged',
    'bare.wav': 'it ends before its sound begins',
    'song.mp3': 'it is not WAV. That needs ffmpeg, which is not installed',
    'adpcm.wav': 'it is Microsoft ADPCM in WAV. That needs ffmpeg, which is not installed',
    'slow.wav': 'sampleRate must be a number from 8000 to 192000, not 4000',
    'folder.wav': 'it is a folder',
    'again/a.wav': 'its output, out/a.wav, is taken by a.wav',
  };
  const { status, said } = await run(
    `a.wav ${Object.keys(bad).join(' ')} z.wav --out-dir out --overwrite ${UP}`,
    NO_FFMPEG,
  );
  const lines = [...Object.entries(bad).map((parts) => parts.join(': ')), '9 of 11 files failed'];
  expect([status, ...said.trim().split('\n').sort()]).toEqual([1, ...lines.map((line) => `rephase: ${line}`).sort()]);
  expect(names('out')).toEqual(['a.wav', 'z.wav']);
  for (const name of names('out')) expectTone(get(`out/${name}`), 880);
});

test('an output that cannot be written is named, and leaves nothing', async () => {
  put('in.wav', TONE);
  expect((await run('in.wav gone/out.wav')).said).toBe(
    'rephase: in.wav: cannot write gone/out.wav: no such file or directory\n',
  );
  expect((await run('in.wav out.mp3', NO_FFMPEG)).said).toContain(
    'cannot write out.mp3: .mp3 is not WAV. That needs ffmpeg',
  );
  expect(names()).toEqual(['in.wav']);
});

describe('a file that exists', () => {
  test('stays, unless --overwrite is given, which also works in place', async () => {
    put('in.wav', TONE);
    const refusal = {
      status: 1,
      said: 'rephase: in.wav: cannot write in.wav: it exists. Add --overwrite to replace it\n',
    };
    expect(await run(`in.wav --out-dir . ${UP}`)).toMatchObject(refusal);
    expect(get('in.wav')).toEqual(TONE);
    await succeed(`in.wav in.wav ${UP} --overwrite`);
    expectTone(get('in.wav'), 880, 8000);
  });

  test('stays if it has appeared meanwhile', async () => {
    const { child, ended } = await startWriting('out.wav');
    put('out.wav', 'mine');
    child.stdin.end();
    expect([(await ended).status, names(), String(get('out.wav'))]).toEqual([1, ['out.wav'], 'mine']);
  });

  test('stays if the work fails at its very end', async () => {
    put('out.wav', 'mine');
    const { status, said } = await run('- out.wav --overwrite --time-map [[5,6]]', { input: STREAMED });
    expect(said).toMatch(/^rephase: standard input: --time-map.* lies outside the sound/);
    expect([status, names(), String(get('out.wav'))]).toEqual([1, ['out.wav'], 'mine']);
  });

  posixTest('keeps its permissions, and a link to it stays a link', async () => {
    put('real.wav', 'mine');
    chmodSync(at('real.wav'), 0o600);
    symlinkSync('real.wav', at('link.wav'));
    await succeed(`- link.wav --overwrite ${UP}`, { input: TONE });
    expect([lstatSync(at('link.wav')).isSymbolicLink(), statSync(at('real.wav')).mode & 0o777]).toEqual([true, 0o600]);
    expectTone(get('real.wav'), 880);
  });
});

posixTest.for(['SIGINT', 'SIGTERM'])('%s leaves no file', async (signal) => {
  const { child, ended } = await startWriting('out.wav');
  child.kill(signal);
  expect([(await ended).status, names()]).toEqual([signal, []]);
});

posixTest('a limit on the size of files, like a full disk, leaves no file', async () => {
  put('in.wav', TONE);
  const args = ['-c', 'trap "" XFSZ; ulimit -f 8; exec "$@"', 'sh', process.execPath, PROGRAM, 'in.wav', 'out.wav'];
  expect(await run(args, { program: 'sh' })).toMatchObject({
    status: 1,
    said: expect.stringContaining('cannot write out.wav: file too large'),
  });
  expect(names()).toEqual(['in.wav']);
});

posixTest("a file's name is never a flag, and cannot steer a terminal", async () => {
  const odd = ['--overwrite', '--rate=2.wav', '-take 1.wav', '$(touch x);é\n.wav', `${'long'.repeat(62)}.wav`];
  for (const name of odd) put(name, TONE);
  await succeed([...odd, '--out-dir', 'out']);
  expect(names('out')).toEqual([...odd].sort());
  expectTone(get('out/--rate=2.wav'), 440, 8000);
  await succeed(['-take 1.wav', '-new.wav']);
  await succeed(['--', '-new.wav', '--newer']);
  expectTone(get('--newer'), 440, 8000);
  expect((await run(['\x1b[2J.wav', 'out.wav'])).said).toBe('rephase: \\x1b[2J.wav: no such file or directory\n');
});

describe('pipes', () => {
  test('give what files give', async () => {
    put('in.wav', buildWav([tone(440, 100_001, 8000)], { bits: 24, after: [text('LIST', 40)] }));
    await succeed(`in.wav out.wav ${UP}`);
    expect((await succeed(`- - ${UP}`, { input: get('in.wav') })).equals(get('out.wav'))).toBe(true);
  });

  test('of unknown length say so in their header, and a file then gets its true sizes', async () => {
    const piped = await succeed(`- - ${UP} --rate 2`, { input: STREAMED });
    expect([piped.readUInt32LE(4), piped.readUInt32LE(40)]).toEqual([0xffffffff, 0xffffffff]);
    await succeed('- out.wav', { input: piped });
    expect([get('out.wav').toString('latin1', 0, 4), get('out.wav').readUInt32LE(4)]).toEqual([
      'RIFF',
      get('out.wav').length - 8,
    ]);
    expectTone(get('out.wav'), 880, 4000);
    expect((await run('- - --duration 2', { input: STREAMED })).said).toContain("--duration needs the input's length");
  });

  posixTest('that have a name are read and written, and not replaced', async () => {
    execFileSync('mkfifo', [at('in'), at('out.wav')]);
    put('tone.wav', TONE);
    const [bytes] = await Promise.all([
      readFile(at('out.wav')),
      succeed(`in out.wav ${UP}`),
      run(['tone.wav', 'in'], { program: 'cp' }),
    ]);
    expectTone(bytes, 880, 8000);
    expect(statSync(at('out.wav')).isFIFO()).toBe(true);
  });
});

// `script` gives a program a terminal.
test.skipIf(process.platform !== 'linux' || lacks('script'))(
  'a terminal gets a progress bar, and no sound',
  async () => {
    for (const name of ['a.wav', 'b.wav']) put(name, TONE);
    const env = { NODE: process.execPath, PROGRAM };
    const onTerminal = async (args) =>
      String((await run(['-qec', `"$NODE" "$PROGRAM" ${args}`, '/dev/null'], { program: 'script', env })).out);
    const shown = await onTerminal('a.wav b.wav --out-dir out');
    expect(shown).toMatch(/\[[#-]{40}\] +\d+% {2}\d of 2 files/);
    expect(shown.endsWith('\r\x1b[K')).toBe(true);
    expect(await onTerminal('a.wav -')).toContain('Standard output is a terminal');
  },
);
