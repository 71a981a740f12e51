import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { resample } from '../../../support/resample.js';
import { readWav } from '../../../support/wav.js';
import { voice } from '../../../unit/spectral/support/voice.js';

const KINDS = { speech: /^speech.*\.wav$/i, music: /^solo-(piano|guitar).*\.wav$/i };

function mono({ channels }) {
  return channels[0].map((_, i) => channels.reduce((sum, channel) => sum + channel[i], 0) / channels.length);
}

/** The folder's speech or music (or all its WAV files, if none is named so) end to end. It says what it used. */
export function joinedClips(folder, kind, sampleRate) {
  const all = folder ? readdirSync(folder).filter((name) => /\.wav$/i.test(name)) : [];
  if (all.length === 0) {
    console.log(`No recordings were given with --clips, so the ${kind} is a generated voice.\n`);
    return voice(4 * sampleRate, sampleRate, kind === 'speech' ? 120 : 260);
  }
  const named = all.filter((name) => KINDS[kind].test(name));
  const clips = (named.length > 0 ? named : all).sort().map((name) => {
    const wav = readWav(join(folder, name));
    return resample(mono(wav), wav.sampleRate / sampleRate);
  });
  const joined = new Float32Array(clips.reduce((sum, clip) => sum + clip.length, 0));
  clips.reduce((at, clip) => (joined.set(clip, at), at + clip.length), 0);
  const what = named.length > 0 ? 'clips' : `clips of any kind, since none is named like ${KINDS[kind]}`;
  console.log(
    `The ${kind} is ${clips.length} ${what}: ${(joined.length / sampleRate).toFixed(1)} s at ${sampleRate} Hz.\n`,
  );
  return joined;
}
