/**
 * A plucked bass on two notes under chimes on three: twelve attacks, and five components to find. It fills six seconds.
 * The page shows its body as code to copy, so that is plain JavaScript that needs no import.
 */
export function addDuet(samples: Float32Array, sampleRate: number): void {
  // A partial is its frequency over the note's, its level, and how fast it dies. A note is its start and its pitch.
  const bass = {
    partials: [1, 2, 3, 4, 5, 6, 7, 8].map((n) => [n, 0.24 / n ** 1.2, 1.6 + 0.25 * n]),
    notes: [48, 55, 48, 55].map((pitch, bar) => [0.25 + 1.4 * bar, pitch]),
    attack: 0.004,
    seconds: 1.25,
  };
  const chimes = {
    partials: [0.2, 0.06, 0.05].map((level, i) => [2 ** i, level, 4 + 2 ** i]),
    notes: [76, 81, 76, 74, 81, 76, 81, 74].map((pitch, i) => [0.6 + 1.4 * (i >> 1) + 0.525 * (i % 2), pitch]),
    attack: 0.002,
    seconds: 0.55,
  };
  for (const { partials, notes, attack, seconds } of [bass, chimes]) {
    for (const [start, pitch] of notes) {
      const [first, turn] = [Math.round(start * sampleRate), 2 * Math.PI * 440 * 2 ** ((pitch - 69) / 12)];
      for (let i = 0; i < seconds * sampleRate; i++) {
        const time = i / sampleRate;
        const gate = Math.sin((Math.PI / 2) * Math.min(1, time / attack, (seconds - time) / 0.08)) ** 2;
        for (const [ratio, level, decay] of partials)
          samples[first + i] += gate * level * Math.exp(-decay * time) * Math.sin(ratio * turn * time);
      }
    }
  }
}
