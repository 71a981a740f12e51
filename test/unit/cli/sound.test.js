// What comes out of the command: the library's sound, in the form that went in.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { render } from '../../../src/index.ts';
import { conversionKeys } from '../../../src/offline/conversion.ts';
import { shifted } from '../../support/measures.js';
import { join, mix, noise, tone } from '../../support/signals.js';
import { FORMS, buildWav } from '../../support/wav-forms.js';
import { parseWav } from '../../support/wav.js';
import { open } from '../demo/open.js';
import { TONE, expectTone, get, names, put, run, succeed } from './command.js';

const FLOAT = { tag: 3, bits: 32 };

test('changes the pitch and the speed, behind the plain header of 44 bytes', async () => {
  put('in.wav', TONE);
  await succeed('in.wav out.wav --semitones -3 --rate 1.25');
  expectTone(get('out.wav'), shifted(440, -3), 6400);
  expect(get('out.wav').subarray(0, 44)).toEqual(buildWav([new Float32Array(6400)]).subarray(0, 44));
  expect(names()).toEqual(['in.wav', 'out.wav']);
});

describe("each flag gives the sound of the library's option", () => {
  const voice = mix(...[1, 2, 3, 4].map((h) => tone(213 * h, 20_000, 8000, 0.45)));
  const channels = [join(voice, new Float32Array(8000), voice), noise(48_000, 1, 1e-4)];
  const CASES = {
    '--duration 4.5 --formant=-2 --preserve-formants --semitones +5': {
      duration: 4.5,
      formant: -2,
      preserveFormants: true,
      semitones: 5,
    },
    '--no-preserve-pitch --rate 0.9 --no-limit --material music': {
      preservePitch: false,
      rate: 0.9,
      limit: false,
      material: 'music',
    },
    '--wet .5 --tune --latency 0.03': { wet: 0.5, tune: {}, latency: 0.03 },
    '--tune.key F# --tune.scale minor --tune --tune.steps -2 --tune.amount 0.5': {
      tune: { key: 'F#', scale: 'minor', steps: -2, amount: 0.5 },
    },
    '--tune.notes 50,60 --tune.glide 0.2 --tune.reference 432': {
      tune: { notes: [50, 60], glide: 0.2, reference: 432 },
    },
    '--skip-pauses': { skipPauses: true },
    '--skip-pauses.keep 0.3 --skip-pauses.longer-than 0.6': { skipPauses: { keep: 0.3, longerThan: 0.6 } },
    '--time-map [[1,2],[1.01,3]] --pitch-map map.json': {
      timeMap: [
        [1, 2],
        [1.01, 3],
      ],
      pitchMap: [
        [0, 0],
        [3, 7],
      ],
    },
    '--rate 2 --consistency.look-ahead 2 --consistency.threshold.a 1': {
      rate: 2,
      consistency: { lookAhead: 2, threshold: { a: 1 } },
    },
  };

  test.for(Object.entries(CASES))('%s', async ([flags, options]) => {
    put('in.wav', buildWav(channels, FLOAT));
    put('map.json', '\ufeff[\r\n  [0, 0],\r\n  [3, 7]\r\n]\r\n');
    await succeed(`in.wav out.wav ${flags}`);
    const bytesOf = (arrays) => Buffer.concat(arrays.map(({ buffer }) => Buffer.from(buffer)));
    const wanted = await render(channels, { sampleRate: 8000, ...options });
    expect(bytesOf(parseWav(get('out.wav')).channels).equals(bytesOf(wanted))).toBe(true);
  });

  test('and no option lacks one', () => {
    const tested = Object.values(CASES).flatMap(Object.keys);
    expect(conversionKeys().filter((key) => !tested.includes(key))).toEqual(['sampleRate']);
  });
});

test('keeps the sample rate, the channels and the depth of every form of WAV, as plain RIFF', async () => {
  const forms = Object.values(FORMS).map(({ count = 2, length = 2000, ...form }, n) => {
    const sound = Array.from({ length: count }, (_, c) => noise(length, c + 1));
    put(`${n}.wav`, buildWav(sound, form));
    return { sampleRate: 8000, bits: 16, tag: 1, ...form, count, name: `${n}.wav` };
  });
  await succeed([...names(), '--out-dir', 'out', '--semitones', '2']);
  for (const { name, sampleRate, bits, tag, count, extensible } of forms) {
    const bytes = get(`out/${name}`);
    const fields = [20, 22, extensible ? 38 : 34].map((at) => bytes.readUInt16LE(at));
    expect(
      [bytes.toString('latin1', 0, 4), bytes.readUInt32LE(4), bytes.length % 2, bytes.readUInt32LE(24), ...fields],
      name,
    ).toEqual(['RIFF', bytes.length - 8, 0, sampleRate, extensible ? 0xfffe : tag, count, bits]);
    const wanted = await render((await open(get(name))).channels, { sampleRate, semitones: 2 });
    const { channels } = await open(bytes);
    expect(channels.map(({ length }) => length)).toEqual(wanted.map(({ length }) => length));
    const errors = channels.flatMap((samples, c) => [...samples].map((value, i) => Math.abs(value - wanted[c][i])));
    expect(Math.max(...errors), name).toBeLessThanOrEqual(2 ** -Math.min(bits, 24));
  }
});

test('an empty sound gives an empty sound', async () => {
  put('in.wav', buildWav([[]]));
  await succeed('in.wav out.wav --rate 2');
  expect(get('out.wav')).toEqual(get('in.wav'));
});

test('says what it has silenced, clipped or found missing, and still converts', async () => {
  const square = tone(100, 8000, 8000).map((value) => 0.99 * Math.sign(value));
  put('loud.wav', buildWav([square]));
  put('nan.wav', buildWav([tone(440, 8000, 8000).fill(NaN, 0, 3)], FLOAT));
  put('short.wav', TONE.subarray(0, 44 + 8001));
  const { status, said } = await run([...names(), ...'--out-dir out --semitones 3 --no-limit --jobs 1'.split(' ')]);
  expect([status, ...said.trim().split('\n')]).toEqual([
    0,
    expect.stringMatching(/^rephase: loud.wav: warning: \d+ samples of its output were above full scale/),
    expect.stringMatching(/^rephase: nan.wav: warning: 3 of its samples are not numbers/),
    'rephase: short.wav: warning: it is cut short: only 0.50 of its 1.00 seconds are there',
  ]);
  expectTone(get('out/short.wav'), shifted(440, 3), 4000);
});

describe('the command line', () => {
  test('--version is that of the package, and --help fits a terminal', async () => {
    expect(String(await succeed('--version'))).toBe(`${JSON.parse(readFileSync('package.json')).version}\n`);
    const lines = String(await succeed('-h')).split('\n');
    expect(lines).toContainEqual(expect.stringMatching(/^ {2}--no-preserve-pitch +Lets/));
    expect(lines.filter(({ length }) => length > 79)).toEqual([]);
  });

  test.for(
    Object.entries({
      'in.wav out.wav --semitones 300': '--semitones must be a number from -24 to 24, not 300',
      'in.wav out.wav --rate 1,5': '--rate must be a number from 0 to 16, not "1,5"',
      'in.wav out.wav --pitch 3': '--pitch is no option',
      'in.wav out.wav --rate --tune': '--rate needs a value',
      'in.wav out.wav --overwrite=no': '--overwrite takes no value',
      'in.wav out.wav --duration 2 --skip-pauses': '--duration cannot be given together with --skip-pauses',
      'in.wav out.wav --tune.key H': '--tune.key must be a letter from A to G',
      'in.wav out.wav --time-map gone.json':
        '--time-map must be pairs in JSON, such as [[0, 0], [1, 2]], or a file of them: no such',
      'in.wav out.wav more.wav': 'Give an input and an output',
      'in.wav .': '. is a folder. Write --out-dir before it',
      'in.wav --out-dir out --jobs 0': '--jobs must be a whole number of 1 or more',
      '- --out-dir out': 'Standard input has no name',
    }),
  )('%s is refused, and touches nothing', async ([args, message]) => {
    put('in.wav', TONE);
    expect(await run(args)).toMatchObject({ status: 2, said: expect.stringContaining(`rephase: ${message}`) });
    expect(names()).toEqual(['in.wav']);
  });
});
