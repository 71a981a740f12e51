// The three kinds of context behind one face. `raw` is what makes ordinary nodes.

const RATE = 48000;

const KINDS = {
  native: (offline) => (offline ? new OfflineAudioContext(...offline) : new AudioContext({ sampleRate: RATE })),
  async standardized(offline) {
    const library = await import('standardized-audio-context');
    return offline ? new library.OfflineAudioContext(...offline) : new library.AudioContext({ sampleRate: RATE });
  },
  async tone(offline) {
    const Tone = await import('tone');
    return offline ? new Tone.OfflineContext(offline[0], offline[1] / RATE, RATE) : new Tone.Context();
  },
};

/** A live context, or an offline one if it is given `seconds`. */
export async function create(kind, seconds, channels = 1) {
  const context = await KINDS[kind](seconds && [channels, seconds * RATE, RATE]);
  return { context, raw: context.rawContext ?? context };
}
