// The command's flags. One for the sound has the name of the library's option, so `tune.key` is `--tune.key`.

/** How a flag's value is read. A `list` is numbers with commas, or else text. `pairs` are JSON, or a file of it. */
export type Kind = 'switch' | 'number' | 'text' | 'list' | 'pairs';
type Flags = Record<string, readonly [kind: Kind, value: string, help: string]>;

export const SOUND_FLAGS: Flags = {
  semitones: ['number', 'N', 'The pitch change, -24 to 24'],
  rate: ['number', 'X', 'The speed, above 0 and at most 16. 0.5 is half speed'],
  duration: ['number', 'SECONDS', "The output's length, in place of --rate"],
  formant: ['number', 'N', 'Moves the formants by -12 to 12 semitones'],
  preserveFormants: ['switch', '', "Keeps a voice's size while its pitch moves"],
  preservePitch: ['switch', 'no-', "Lets the pitch follow the speed, as a tape's does"],
  material: ['text', 'KIND', 'auto (the default), voice or music'],
  wet: ['number', 'X', 'The shifted share of the output, 0 to 1'],
  limit: ['switch', 'no-', 'Leaves peaks above full scale unlimited'],
  skipPauses: ['switch', '', 'Shortens the pauses in speech'],
  'skipPauses.longerThan': ['number', 'SECONDS', 'The shortest pause to cut, 0.1 to 5'],
  'skipPauses.keep': ['number', 'SECONDS', 'What to leave of each, 0 to 2'],
  timeMap: ['pairs', 'PAIRS', '[[source, output], ...] in seconds: JSON, or its file'],
  pitchMap: ['pairs', 'PAIRS', '[[seconds, semitones], ...]: JSON, or its file'],
  tune: ['switch', '', 'Corrects the pitch to the nearest note'],
  'tune.key': ['text', 'NOTE', 'Such as C or F#'],
  'tune.scale': ['list', 'SCALE', 'A name such as minor, or semitones such as 0,2,7'],
  'tune.notes': ['list', 'NOTES', 'MIDI notes in place of a scale, such as 60,64,67'],
  'tune.steps': ['number', 'N', 'Moves by notes of the scale, for a harmony'],
  'tune.amount': ['number', 'X', 'The share of the error that is corrected, 0 to 1'],
  'tune.glide': ['number', 'SECONDS', 'The time that a correction takes, 0 to 10'],
  'tune.reference': ['number', 'HZ', 'The A above middle C, 220 to 880'],
};

export const EXPERT_FLAGS: Flags = {
  latency: ['number', 'SECONDS', 'Sounds as a live shifter does, 0.01 to 0.12'],
  'consistency.passes': ['number', 'N', 'Sweeps on every hop, 0 to 16'],
  'consistency.lookAhead': ['number', 'N', 'Frames held back, 0 to 3'],
  'consistency.order': ['number', 'N', 'Bins counted on each side, 0 to 16'],
  'consistency.range': ['number', 'RADIANS', 'The most that a bin turns, 0 to pi'],
  'consistency.threshold.a': ['number', 'X', 'Pass i updates the bins above'],
  'consistency.threshold.b': ['number', 'X', '  a * exp(-b * i^c) times'],
  'consistency.threshold.c': ['number', 'X', '  the mean magnitude'],
};

export const RUN_FLAGS: Flags = {
  outDir: ['text', 'FOLDER', 'Converts every file into this folder, under its name'],
  format: ['text', 'EXTENSION', 'With --out-dir: the format to write, such as wav'],
  overwrite: ['switch', '', 'Replaces files that exist'],
  jobs: ['number', 'N', 'Files to convert at once. Default: one for each core'],
  help: ['switch', '', 'Shows this'],
  version: ['switch', '', 'Shows the version'],
};

export const flagOf = (name: string): string => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

const OPTIONS = Object.keys({ ...SOUND_FLAGS, ...EXPERT_FLAGS, ...RUN_FLAGS });

/** Puts flags for the options that a message of the library's names: its first word, and any that is no plain word. */
export const withFlags = (message: string): string =>
  message.replace(/^[\w.]*\w|\b[a-z]+[A-Z.][\w.]*\w/g, (word) => {
    const name = OPTIONS.find((option) => option === word || option === `consistency.${word}`);
    return name ? `--${flagOf(name)}` : word;
  });

function listed(flags: Flags): string {
  const lines = Object.entries(flags).map(([name, [kind, value, help]]) => {
    const usage = kind === 'switch' ? `--${value}${flagOf(name)}` : `--${flagOf(name)} ${value}`;
    return `  ${usage.padEnd(22)}${usage.length > 21 ? `\n${' '.repeat(24)}` : ''}${help}`;
  });
  return lines.join('\n');
}

export const help = (): string => `Changes the pitch and the speed of sound files.

Usage: rephase IN OUT [options]
       rephase FILE... --out-dir FOLDER [options]

  rephase in.wav out.wav --semitones 3 --rate 1.25
  rephase --rate 1.5 --skip-pauses talks/*.wav --out-dir faster/
  arecord -f cd -d 5 | rephase - - --semitones -4 | aplay

- is standard input or output, and all that follows -- is a file. The output
keeps the sample rate, the channels and the bit depth. WAV is built in, and
other formats need ffmpeg.

Sound:
${listed(SOUND_FLAGS)}

For experts:
${listed(EXPERT_FLAGS)}

Files:
${listed(RUN_FLAGS)}

The exit status is 0 if every file was converted, 1 if one was not, and 2 if
the command line is wrong.`;
