import { getEventListeners } from 'node:events';
import { afterEach, describe, expect, test, vi } from 'vitest';
import * as rephase from '../../../src/index.ts';
import * as spectral from '../../../src/spectral/index.ts';
import { members } from '../../../worklet/conductor.ts';
import { Context } from '../../support/processors.js';

const sampleRate = 48000;
const NODES = {
  createShifter: (context, options) => rephase.createShifter(context, options),
  createTap: (context, options) => rephase.createTap(context, options),
  createVocoder: (context, options) => rephase.createVocoder(context, options),
  "a clip's player": (context, options) =>
    rephase.createPlayer(context, { buffer: [new Float32Array(99)], ...options }),
  "a long clip's player": (context, options) =>
    rephase.createPlayer(context, { buffer: [new Float32Array(2 ** 22)], ...options }),
  "a stream's player": (context, options) => rephase.createPlayer(context, { stream: true, ...options }),
};
const transform = await spectral.stft();
const FACTORIES = {
  ...Object.fromEntries(
    Object.entries(NODES).map(([name, make]) => [name, (options) => make(new Context(sampleRate), options)]),
  ),
  createEngine: (options) => rephase.createEngine({ sampleRate, ...options }),
  createStretcher: (options) => rephase.createStretcher({ sampleRate, ...options }),
  stft: (options) => spectral.stft(options),
  mel: (options) => spectral.mel({ sampleRate, ...options }),
  cwt: (options) => spectral.cwt({ sampleRate, ...options }),
  gridWavelet: (options) => spectral.gridWavelet({ sampleRate, ...options }),
  createReconstructor: (options) => spectral.createReconstructor(transform, options),
};

afterEach(() => vi.restoreAllMocks());

describe.for(Object.entries(FACTORIES))('%s', ([, make]) => {
  test('rejects with AbortError, whether the signal aborts before the call or during it', async () => {
    await expect(make({ signal: AbortSignal.abort() })).rejects.toMatchObject({ name: 'AbortError' });
    const controller = new AbortController();
    const making = make({ signal: controller.signal });
    controller.abort();
    await expect(making).rejects.toMatchObject({ name: 'AbortError' });
  });

  test('refuses a controller in place of its signal', async () => {
    await expect(make({ signal: new AbortController() })).rejects.toThrow(
      'signal must be an AbortSignal, not an AbortController',
    );
  });

  test('lets go of the signal once it has resolved', async () => {
    const { signal } = new AbortController();
    (await make({ signal })).dispose?.();
    await vi.waitFor(() => expect(getEventListeners(signal, 'abort')).toEqual([]));
  });
});

test.for(Object.entries(NODES))('%s leaves no processor, at whichever message it is aborted', async ([, make]) => {
  const { postMessage } = MessagePort.prototype;
  const posts = vi.spyOn(MessagePort.prototype, 'postMessage');
  let aborts = 0;
  for (let node; !node; aborts++) {
    const [context, controller] = [new Context(sampleRate), new AbortController()];
    let left = 3 * aborts;
    posts.mockImplementation(function (message, transfer) {
      if (message && left-- === 0) controller.abort();
      postMessage.call(this, message, transfer);
    });
    node = await make(context, { signal: controller.signal }).catch(
      (error) => expect(error.name).toBe('AbortError') && null,
    );
    node?.dispose();
    // A node listens to its context until it ends.
    await vi.waitFor(() => expect([getEventListeners(context, 'statechange'), members.size]).toEqual([[], 0]), {
      interval: 5,
      timeout: 20_000,
    });
  }
  expect(aborts).toBeGreaterThan(1);
});

test('rejects at once with the reason that was given, even while the worklet never loads', async () => {
  const context = Object.assign(new Context(sampleRate), { audioWorklet: { addModule: () => new Promise(() => {}) } });
  await expect(rephase.createShifter(context, { signal: AbortSignal.timeout(10) })).rejects.toMatchObject({
    name: 'TimeoutError',
  });
});

test('an abort after the call has resolved leaves the node working', async () => {
  const controller = new AbortController();
  const shifter = await rephase.createShifter(new Context(sampleRate), { signal: controller.signal });
  controller.abort();
  await expect(shifter.goLive()).resolves.toBeUndefined();
  shifter.dispose();
});
