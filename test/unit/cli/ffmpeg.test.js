// Other formats, and FFmpeg as a second opinion on the WAV that the command writes.
import { statSync } from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { findSounds, residualDb } from '../../support/measures.js';
import { tone } from '../../support/signals.js';
import { buildWav } from '../../support/wav-forms.js';
import { parseWav } from '../../support/wav.js';
import { TONE, at, expectTone, get, lacks, names, put, run, start, succeed } from './command.js';

const STEREO = buildWav([tone(440, 44100, 44100), tone(440, 44100, 44100)], { sampleRate: 44100, bits: 24 });

async function ffmpeg(args, input) {
  const { status, out, said } = await run(['-v', 'error', ...args.split(' ')], { program: 'ffmpeg', input });
  expect(status, said).toBe(0);
  return out;
}
const decode = (name) => ffmpeg(`-i file:${name} -c:a pcm_f32le -f wav -`);

async function formOf(name) {
  const entries = 'stream=codec_name,sample_rate,channels,channel_layout,bits_per_raw_sample';
  const { out } = await run(['-v', 'error', '-show_entries', entries, '-of', 'json', `file:${name}`], {
    program: 'ffprobe',
  });
  return JSON.parse(out).streams[0];
}

describe.skipIf(lacks('ffmpeg'))('with FFmpeg', () => {
  test('each format comes out as it went in, at the new pitch', async () => {
    const codecs = {
      'a.flac': 'flac',
      'b.aiff': 'pcm_s24be',
      'c.caf': 'pcm_f32be',
      'd.mp3': 'libmp3lame',
      'e.wav': 'pcm_alaw',
      'f.wav': 'pcm_mulaw',
      'g.wav': 'pcm_u8',
    };
    const outputs = Object.entries(codecs).map(([name, codec]) => `-c:a ${codec} ${name}`);
    await ffmpeg(`-i - ${outputs.join(' ')} -af pan=5.1|FL=c0|FR=c0 -c:a pcm_s16le h.wav`, STEREO);
    const files = names();
    await succeed([...files, '--out-dir', 'out', '--semitones', '12', '--no-limit']);
    for (const name of files) {
      const [before, after, sound] = await Promise.all([formOf(name), formOf(`out/${name}`), decode(`out/${name}`)]);
      expect(after, name).toEqual(before);
      expectTone(sound, 880, 44100);
    }
  });

  test.for(['alaw', 'mulaw'])('%s is rounded as well as FFmpeg rounds it', async (law) => {
    await ffmpeg(`-i - -c:a pcm_${law} in.wav`, TONE);
    await ffmpeg('-i in.wav -c:a pcm_f32le float.wav');
    await succeed('in.wav float.wav --out-dir out --semitones 1');
    await ffmpeg(`-i out/float.wav -c:a pcm_${law} theirs.wav`);
    const sounds = await Promise.all(['out/float.wav', 'out/in.wav', 'theirs.wav'].map(decode));
    const [exact, ours, theirs] = sounds.map((bytes) => parseWav(bytes).channels[0]);
    expect(residualDb(ours, exact)).toBeLessThanOrEqual(residualDb(theirs, exact) + 0.01);
  });

  test('a compressed file becomes WAV of its own depth, from a path or a pipe, at any duration', async () => {
    await ffmpeg('-i - deep.flac lossy.mp3 -c:a adpcm_ms packed.wav', STEREO);
    await succeed([...names(), ...'--out-dir out --format wav --duration 2'.split(' ')]);
    await succeed('- out/piped.wav --rate 0.5', { input: get('deep.flac') });
    const made = names('out').map((name) => [name, get(`out/${name}`)]);
    for (const [, bytes] of made) expectTone(bytes, 440, 88200);
    expect(made.map(([name, bytes]) => [name, bytes.readUInt16LE(bytes.indexOf('fmt ') + 22)])).toEqual([
      ['deep.wav', 24],
      ['lossy.wav', 16],
      ['packed.wav', 16],
      ['piped.wav', 24],
    ]);
  });

  test('a gap in the timestamps stays a gap', async () => {
    await ffmpeg('-i - -af asetpts=PTS+gte(T\\,0.5)*0.4/TB -c:a flac gap.mka', STEREO);
    await succeed('gap.mka out.wav');
    const [[, end], [start]] = findSounds(parseWav(get('out.wav')).channels[0], 0.1, 1000);
    expect((start - end) / 44100).toBeCloseTo(0.4, 1);
  });

  test.skipIf(process.platform === 'win32')("a file's name is no flag and no protocol to it", async () => {
    const odd = ['-i.flac', 'concat:a|b.flac', "it's $(touch x) 100%d.flac"];
    const flac = await ffmpeg('-i - -f flac -', TONE);
    for (const name of odd) put(name, flac);
    await succeed([...odd, '--out-dir', 'pipe:1']);
    expect([names(), names('pipe:1')]).toEqual([[...odd, 'pipe:1'].sort(), odd]);
  });

  test('its complaints reach the user, and a failure leaves no file', async () => {
    await ffmpeg('-i - -f lavfi -i color=s=16x16:d=0.1 -map 0 whole.flac -map 1 film.mkv', STEREO);
    put('holed.flac', get('whole.flac').fill(7, 20_000, 20_040));
    put('notes.mp3', 'This is no sound.');
    const { status, said } = await run('holed.flac notes.mp3 film.mkv --out-dir out --jobs 1');
    expect(said).toMatch(
      /^rephase: holed.flac: warning: it is damaged.*\nrephase: notes.mp3: ffmpeg failed: .*\nrephase: film.mkv: it holds no sound/,
    );
    const unknown = await run('whole.flac out/song.xyz');
    expect(unknown.said).toMatch(/^rephase: whole.flac: cannot write out\/song.xyz: ffmpeg failed: .*format/);
    expect([status, unknown.status, names('out')]).toEqual([1, 1, ['holed.flac']]);
  });

  test.skipIf(process.platform === 'win32')('an interruption stops it too, and leaves no file', async () => {
    const { child, ended } = start(['-', 'out.aiff']);
    child.stdin.write(buildWav([[]], { size: 0xffffffff, data: Buffer.alloc(2 ** 21) }));
    await vi.waitFor(() => expect(statSync(at(names()[0] ?? 'none')).size).toBeGreaterThan(0), 60_000);
    child.kill('SIGTERM');
    expect([(await ended).status, names()]).toEqual(['SIGTERM', []]);
  });
});
