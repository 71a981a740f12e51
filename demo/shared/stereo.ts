// How more than two channels are heard on two speakers, and written to a stereo file.

const HALF_POWER = Math.SQRT1_2;
/** Each speaker's gain to the left and to the right, after ITU-R BS.775. */
const GAINS = {
  L: [1, 0],
  R: [0, 1],
  C: [HALF_POWER, HALF_POWER],
  Ls: [HALF_POWER, 0],
  Rs: [0, HALF_POWER],
  Cs: [0.5, 0.5],
  // The standard drops it. But a file may hold separate tracks, and none of those must go missing.
  LFE: [0.5, 0.5],
};

/** The usual order of WAV and FLAC files, by their count of channels. */
const LAYOUTS: Record<number, (keyof typeof GAINS)[]> = {
  3: ['L', 'R', 'C'],
  4: ['L', 'R', 'Ls', 'Rs'],
  5: ['L', 'R', 'C', 'Ls', 'Rs'],
  6: ['L', 'R', 'C', 'LFE', 'Ls', 'Rs'],
  7: ['L', 'R', 'C', 'LFE', 'Cs', 'Ls', 'Rs'],
  8: ['L', 'R', 'C', 'LFE', 'Ls', 'Rs', 'Ls', 'Rs'],
};

/** For 3 to 8 channels. */
export function toStereo(block: Float32Array<ArrayBuffer>[]): Float32Array<ArrayBuffer>[] {
  return [0, 1].map((side) => {
    const mix = new Float32Array(block[0].length);
    LAYOUTS[block.length].forEach((speaker, c) => {
      const [samples, gain] = [block[c], GAINS[speaker][side]];
      for (let i = 0; i < mix.length; i++) mix[i] += gain * samples[i];
    });
    return mix;
  });
}

/** The same mix as a node. Of most counts of channels, a browser would play only the first two. */
export function mixToStereo(source: AudioNode, channels: number): AudioNode {
  if (channels <= 2) return source;
  const { context } = source;
  const splitter = source.connect(new ChannelSplitterNode(context, { numberOfOutputs: channels }));
  const merger = new ChannelMergerNode(context, { numberOfInputs: 2 });
  LAYOUTS[channels].forEach((speaker, c) =>
    GAINS[speaker].forEach((gain, side) =>
      splitter.connect(new GainNode(context, { gain }), c).connect(merger, 0, side),
    ),
  );
  return merger;
}
