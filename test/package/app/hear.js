/** The frequency of a steady tone, from its upward crossings of zero after the first quarter. */
export function frequencyOf(samples, sampleRate) {
  const crossings = [];
  for (let i = samples.length / 4; i < 0.9 * samples.length; i++)
    if (samples[i - 1] < 0 && samples[i] >= 0) crossings.push(i);
  return (sampleRate * (crossings.length - 1)) / (crossings.at(-1) - crossings[0]);
}

/** Renders 440 Hz through a shifter, and returns what it has become. */
export async function hear(context, making) {
  const oscillator = context.createOscillator();
  oscillator.connect(await making).connect(context.destination);
  oscillator.start();
  return frequencyOf((await context.startRendering()).getChannelData(0), context.sampleRate);
}
