// Measures of what is heard. They know nothing of the engine.

export const energy = (x) => x.reduce((sum, value) => sum + value * value, 0);

/** The energy of `got − wanted`, in dB of `wanted`'s. */
export function residualDb(got, wanted) {
  let error = 0;
  for (let i = 0; i < wanted.length; i++) error += (got[i] - wanted[i]) ** 2;
  return 10 * Math.log10(error / energy(wanted));
}
