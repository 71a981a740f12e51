// Random commands to groups of players, whose messages take random numbers of blocks. A plain model says where they must be.
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { createPlayer } from '../../../src/index.ts';
import { residualDb } from '../../support/measures.js';
import { Context } from '../../support/processors.js';
import { noise, random } from '../../support/signals.js';
import { slowPost } from '../../support/slow-post.js';

const [RATE, BLOCK] = [8000, 128];
/** No run is long enough to reach an end of the clip. */
const CLIP = noise(60 * RATE);

/** One player, frame by frame. */
class Model {
  place = 0;
  left = Infinity;
  state = 'stopped';
  loop = null;

  constructor(direction) {
    this.direction = direction;
  }

  obey({ action, offset, duration, loop }) {
    if (action === 'setLoop') this.loop = loop;
    if (offset !== undefined) this.place = offset;
    if (action === 'start' && (offset !== undefined || duration !== undefined)) this.left = duration ?? Infinity;
    if (action === 'stop') this.end();
    else if (action === 'start') this.state = 'playing';
    else if (action === 'pause' ? this.state === 'playing' : action === 'seek' && this.state === 'stopped')
      this.state = 'paused';
    if (offset !== undefined || action === 'setLoop') this.wrap();
  }

  play(speed) {
    if (this.state !== 'playing') return;
    this.place += this.direction * speed;
    this.wrap();
    if ((this.left -= speed) <= 0) this.end();
  }

  end() {
    [this.state, this.left] = ['stopped', Infinity];
  }

  wrap() {
    if (!this.loop) return;
    const { start, end } = this.loop;
    const beyond = this.direction > 0 ? this.place - start : end - this.place;
    this.place -= this.direction * (end - start) * Math.max(0, Math.floor(beyond / (end - start)));
  }
}

const place = fc.integer({ min: 20 * RATE, max: 21 * RATE });
const command = fc.oneof(
  fc.record(
    { action: fc.constant('start'), offset: place, duration: fc.integer({ min: 50, max: 1500 }) },
    { requiredKeys: ['action', 'offset'] },
  ),
  fc.record({ action: fc.constant('seek'), offset: place }),
  fc.record({ action: fc.constantFrom('pause', 'stop') }),
  // It goes on, from a place that has been set.
  fc.record({ action: fc.constant('resume'), offset: place }),
  fc.record({
    action: fc.constant('setLoop'),
    loop: fc.option(
      fc.tuple(place, fc.integer({ min: 20, max: 900 })).map(([start, length]) => ({ start, end: start + length })),
    ),
  }),
);
const STEMS = [{}, {}, { semitones: 5, latency: 0.02 }, { semitones: -7, latency: 0.045 }];
const run = fc.record({
  seed: fc.integer({ min: 1, max: 1e6 }),
  rate: fc.constantFrom(1, 1, 0.75, 2, -1),
  fade: fc.constantFrom(0.005, 0.005, 0, 0.03),
  shared: fc.boolean(),
  tasks: fc.array(
    fc.record({
      commands: fc.array(command, { minLength: 1, maxLength: 3 }),
      // Most tasks are for all the stems. The others leave some sounding and some idle.
      to: fc.oneof({ arbitrary: fc.constant([0, 1, 2, 3]), weight: 3 }, fc.subarray([0, 1, 2, 3], { minLength: 1 })),
      stemByStem: fc.boolean(),
      blocksAfter: fc.oneof(fc.constant(0), fc.nat(12)),
    }),
    { minLength: 4, maxLength: 14 },
  ),
});

function give(player, { action, offset, duration, loop }) {
  const seconds = (frames) => (frames === undefined ? frames : frames / RATE);
  if (action === 'start') player.start(0, seconds(offset), seconds(duration));
  else if (action === 'seek') player.seek(seconds(offset));
  else if (action === 'setLoop') player.setLoop(loop ? { start: seconds(loop.start), end: seconds(loop.end) } : false);
  else player[action]();
}

const spelledOut = (one) => (one.action === 'resume' ? [{ ...one, action: 'seek' }, { action: 'start' }] : [one]);

async function playOut(post, { seed, rate, fade, shared, tasks }) {
  post.delayBy = post.onArrival = null;
  vi.stubGlobal('crossOriginIsolated', shared);
  const context = new Context(RATE);
  const players = await Promise.all(
    STEMS.map((stem) => createPlayer(context, { buffer: [CLIP], rate, fade, ...stem })),
  );
  const models = players.map(() => Object.assign(new Model(Math.sign(rate)), { due: [], settledAt: 0 }));
  const next = random(seed);
  post.delayBy = () => Math.floor(8 * next() ** 2);

  // A task takes effect on one frame: when it has arrived, after those before it, and when all that sounds has faded.
  const onTheirWay = [];
  post.onArrival = (data) => {
    if (!Array.isArray(data)) return;
    const { commands, to } = onTheirWay.shift();
    const fades = commands.some(({ action }) => action !== 'setLoop');
    const readyAt = ({ state, settledAt }) =>
      Math.max(settledAt, context.frame + (fades && state === 'playing') * fade * RATE);
    const frame = Math.max(...to.map((n) => readyAt(models[n])));
    for (const model of to.map((n) => models[n])) {
      model.settledAt = frame;
      for (const one of commands) {
        // Of a frame's loops only the last counts, and it comes first.
        if (one.action === 'setLoop')
          model.due = model.due.filter((other) => other.frame !== frame || other.action !== 'setLoop');
        const at = one.action === 'setLoop' ? model.due.findIndex((other) => other.frame === frame) : -1;
        model.due.splice(at < 0 ? model.due.length : at, 0, { ...one, frame });
      }
    }
  };
  const outputs = [];
  function runBlock() {
    post.tick();
    for (let frame = context.frame; frame < context.frame + BLOCK; frame++) {
      for (const model of models) {
        while (model.due[0]?.frame <= frame) model.obey(model.due.shift());
        model.play(Math.abs(rate));
      }
    }
    outputs.push(context.pull(players, BLOCK));
    if (!shared) return;
    models.forEach(({ due, place }, n) => due.length === 0 && expect(players[n].position * RATE).toBeCloseTo(place, 5));
  }

  const ALL = [0, 1, 2, 3];
  const finale = [
    {
      commands: [
        { action: 'setLoop', loop: null },
        { action: 'start', offset: 30 * RATE },
      ],
      to: ALL,
      blocksAfter: 24,
    },
    { commands: [{ action: 'pause' }], to: ALL, blocksAfter: 24 },
  ];
  for (const { to, stemByStem, blocksAfter, ...task } of [...tasks, ...finale]) {
    const commands = task.commands.flatMap(spelledOut);
    if (stemByStem) to.forEach((n) => commands.forEach((one) => give(players[n], one)));
    else commands.forEach((one) => to.forEach((n) => give(players[n], one)));
    onTheirWay.push({ commands, to });
    await null;
    for (let block = 0; block < blocksAfter; block++) runBlock();
  }
  models.forEach(({ place }, n) => expect(players[n].position * RATE).toBeCloseTo(place, 5));
  expect(new Set(models.map(({ place }) => place)).size).toBe(1);
  // The two stems that are alike have played the same samples since the last start.
  const [left, right] = [0, 1].map((n) => Float32Array.from(outputs.slice(-32).flatMap((block) => [...block[n]])));
  expect(residualDb(left, right)).toBeLessThan(-100);
  post.delayBy = post.onArrival = null;
  for (const player of players) player.dispose();
}

test('stems stay together to the sample, whatever they are told and however late', async () => {
  const post = slowPost();
  await fc.assert(
    fc.asyncProperty(run, (given) => playOut(post, given)),
    { seed: 24, numRuns: 200 },
  );
});
