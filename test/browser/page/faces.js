// The shifter, the player and their Tone classes behind one face: each plays `input` offline, with `options`.
import { createPlayer, createShifter } from 'rephase';
import { offline, play, rendered } from './graph.js';
import { stepped } from './stepped.js';
import * as tone from './tone.js';

const secondsOf = (input, { rate = 1 }) => input.length / 48000 / rate;

async function native(input, options, prepare, make) {
  const context = offline(secondsOf(input, options));
  const node = await make(context);
  node.connect(context.destination);
  prepare(node);
  // A command that is awaited brings the settings before it.
  await (node.start ?? node.goLive)();
  return (await rendered(context))[0];
}

/** `prepare` is given the node before the render. */
export const FACES = {
  shifter: (input, options, prepare) =>
    native(input, options, prepare, async (context) =>
      play(context, [input]).connect(await createShifter(context, { channels: 1, ...options })),
    ),
  player: (input, options, prepare) =>
    native(input, options, prepare, (context) => createPlayer(context, { buffer: [input], ...options })),
  Shifter: (input, options, prepare) =>
    tone.offline(secondsOf(input, options), () => {
      const shifter = new tone.Shifter({ channels: 1, ...options });
      tone.feed(shifter, input);
      prepare(shifter);
    }),
  Player: (input, options, prepare) =>
    tone.offline(secondsOf(input, options), () =>
      prepare(new tone.Player({ url: tone.bufferOf(input), ...options }).toDestination().start(0)),
    ),
};

/** Makes each of them on a stepped context, playing `input` over and over. `hear` moves its clock on. */
export async function playStepped(input) {
  const { context, advance } = await stepped();
  tone.Tone.setContext(new tone.Tone.Context({ context, lookAhead: 0 }));
  const source = Object.assign(play(context, [input]), { loop: true });
  const nodes = {
    shifter: await createShifter(context, { channels: 1 }),
    player: await createPlayer(context, { buffer: [input], loop: true }),
    Shifter: new tone.Shifter({ channels: 1 }),
    Player: new tone.Player({ url: tone.bufferOf(input), loop: true }),
  };
  const before = Object.values(nodes).map((node) => node.inputHz);
  for (const shifter of [nodes.shifter, nodes.Shifter]) tone.Tone.connect(source, shifter);
  for (const player of [nodes.player, nodes.Player]) player.start();
  const stop = () => [source, nodes.player, nodes.Player].forEach((node) => node.stop());
  const analysers = Object.values(nodes).map((node) => {
    const analyser = new AnalyserNode(context, { fftSize: 8192 });
    node.connect(analyser);
    analyser.connect(context.destination);
    return analyser;
  });
  await Promise.all([nodes.Shifter.ready, nodes.Player.ready]);
  const hear = async () => {
    await advance(0.4);
    return analysers.map((analyser) => {
      const samples = new Float32Array(analyser.fftSize);
      analyser.getFloatTimeDomainData(samples);
      return samples;
    });
  };
  return { nodes: Object.values(nodes), before, hear, stop };
}
