// The cases of the contract in page/contract.js, and what each must give. WebKit's smoke test shares them.
import { expect } from '@playwright/test';

export const KINDS = ['native', 'standardized', 'tone'];

export const CASES = [true, false].flatMap((offline) => [
  ...KINDS.map((kind) => ({ kind, offline })),
  ...['before', 'after'].map((crusher) => ({ kind: 'tone', offline, crusher })),
]);

export const titleOf = ({ kind, offline, crusher }) =>
  `${kind}, ${offline ? 'offline' : 'live'}${crusher ? `, with BitCrusher loaded ${crusher}` : ''}`;

export function checkContract(result, { crusher }) {
  expect(result).toEqual({
    // Within 5 cents: set, ramped, modulated by a node, and played.
    semitones: [7, -5, 12, -7].map((semitones) => expect.closeTo(semitones, 1)),
    levelDb: expect.closeTo(0, 0),
    latency: 0.02,
    // Within a millisecond, while shifting.
    delay: expect.closeTo(0.02, -Math.log10(2 * 0.001)),
    backlog: 0,
    range: [-24, 24],
    disposedPeak: 0,
    afterDispose: 'Error: The node is disposed',
    // Two bits leave a sine of amplitude 0.5 three levels.
    crushedSteps: crusher ? 3 : 0,
  });
}
