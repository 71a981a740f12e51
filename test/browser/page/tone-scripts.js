// Runs one script on Rephase's Player and on Tone's, side by side in one context, and says where they differ.
import { Player } from 'rephase/tone';
import * as Tone from 'tone';

export * from './tone.js';

/** A block is 5 ms at this rate, and a tick 2.5 ms at this tempo, so scripts can name exact blocks and ticks. */
const RATE = 25600;
const BPM = 125;
const STEP = 0.02;
const LOOK_AHEAD = 0.025;
/** Commands come on a grid of 0.1 s, and sounds run out half way between, so that no outcome hangs on rounding. */
const GRID = 0.1;
/** A sample gives its buffer and its place: it rises by this much a second. */
const SLOPE = 0.25;
const BUFFERS = [
  { seconds: 0.95, first: 0.2 },
  { seconds: 0.65, first: -0.6 },
];
/** Places may be 1 ms apart, and sounds may differ for as long as Rephase fades out and in at a cut, and a tick. */
const TOLERANCE = 0.001 * SLOPE;
const LONGEST_DIFFERENCE = 0.013;

function bufferOf(context, { seconds, first }) {
  const buffer = context.createBuffer(1, Math.round(seconds * RATE), RATE);
  buffer.copyToChannel(
    Float32Array.from({ length: buffer.length }, (_, i) => first + (SLOPE * i) / RATE),
    0,
  );
  return buffer;
}

function randomOf(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return (choices) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return choices[Math.floor((state / 2 ** 32) * choices.length)];
  };
}

const LOOPS = [
  [0, 0],
  [0.15, 0.45],
  [0.25, 0.55],
];

/** Each step is a list of `[command, ...arguments]`, with times that count from the step, and then a wait in grid lines. */
function freeStep(pick) {
  const lead = pick([0, 0, 0.1]);
  const note = () => pick([[], [pick([0, 0.1, 0.3, 0.5])], [pick([0, 0.2]), pick([0.15, 0.35])]]);
  const swap = () => [pick(['buffer', 'set']), pick([0, 1])];
  const commands = pick([
    () => [['start', lead, ...note()]],
    () => [['start', lead, ...note()]],
    () => [['start', lead, ...note()]],
    () => [['stop', lead]],
    () => [['restart', lead, ...note()]],
    () => [['seek', pick([0, 0.2, 0.4]), lead]],
    () => [['loop', pick([true, true, false])]],
    () => [['points', ...pick(LOOPS)]],
    () => [swap()],
    () => [swap(), ['start', lead]],
    () => [['start', 0.1, ...note()], swap()],
    () => [
      ['start', 0, ...note()],
      ['start', 0.1, ...note()],
    ],
    () => [['ifStopped'], ['start', 0.1, ...note()], ['stop', 0]],
    () => [['ifStopped'], ['start', 0], ['stop', 0.1]],
  ])();
  return [commands, pick([2, 2, 3, 6])];
}

function syncedStep(pick) {
  const commands = pick([
    () => [['transport', 'start']],
    () => [['transport', 'start']],
    () => [['transport', 'start']],
    () => [['transport', 'pause']],
    () => [['transport', 'pause']],
    () => [['transport', 'stop']],
    () => [['jump', pick([0, 0.2, 0.5, 0.8, 1.3])]],
    () => [[pick(['buffer', 'set']), pick([0, 1])]],
  ])();
  return [commands, pick([2, 3, 5])];
}

/** Every third script is synced to the Transport. */
function scriptOf(seed) {
  const pick = randomOf(seed);
  const synced = seed % 3 === 2;
  const options = { fadeIn: pick([0, 0, 0.02]), fadeOut: pick([0, 0, 0.02]), loop: pick([false, false, true]) };
  const steps = Array.from({ length: 12 }, () => (synced ? syncedStep : freeStep)(pick));
  if (!synced) return { options, steps };
  const cues = pick([
    [['start', 0]],
    [['start', 0.2025, 0.1]],
    [
      ['start', 0, 0.1, 0.35],
      ['start', 0.6025, 0.2],
    ],
    [
      ['start', 0.1025],
      ['stop', 0.4025],
      ['start', 0.7025, 0.3],
    ],
    [
      ['start', 0],
      ['start', 0.3025],
    ],
  ]);
  // Tone sounds the fade of a note whose duration was over before the Transport joined it.
  if (cues[0].length > 3) options.fadeOut = 0;
  const setUp = [
    ['sync', cues],
    ['transportLoop', pick([0, 0, 1.2])],
    ['transport', 'start'],
  ];
  return { options, steps: [[setUp, 3], ...steps] };
}

/** Returns a function to call every `STEP`, which gives the commands that are due and notes what both players say. */
function stage(context, { options, steps }, isLive) {
  const { transport } = context;
  transport.bpm.setValueAtTime(BPM, 0);
  const buffers = BUFFERS.map((shape) => bufferOf(context, shape));
  const merge = new Tone.Merge({ context }).toDestination();
  const stops = [0, 0];
  const players = [Player, Tone.Player].map((Class, i) =>
    new Class({ ...options, context, url: buffers[0], onstop: () => stops[i]++ }).connect(merge, 0, i),
  );
  const both = (act) => players.forEach(act);
  const isIdle = () => players[1].state === 'stopped' && players[1]._activeSources.size === 0;
  let hasDuration = false;
  // The guards steer round faults of Tone's, which the comment of `Player` lists. A command that returns true ends its step.
  // Tone does not know beforehand that a loop's duration will run out.
  const timeOf = (now, lead) => now + (hasDuration && players[1].loop && !isIdle() && !began.has(now) ? 0 : lead);
  const began = new Set();
  const play = (method) => (now, lead, offset, duration) => {
    const time = timeOf(now, lead);
    began.add(now);
    if (method === 'start' || players[1]._state.getValueAtTime(time) === 'started')
      hasDuration = duration !== undefined;
    both((player) => player[method](time, offset, duration));
  };
  // Offline, Tone applies a change to the whole note. Live, the note must not be past an end, where Chromium departs
  // from the standard, nor so near one that Rephase has read beyond it.
  const canChangeLoop = (...ends) => isLive && ends.every((end) => end === 0 || players[0].progress < end - 0.06);
  const commands = {
    start: play('start'),
    restart: play('restart'),
    stop: (now, lead) => both((player) => player.stop(timeOf(now, lead))),
    seek(now, offset, lead) {
      const time = timeOf(now, lead);
      // Tone 15.1 keeps the end that the note had before the seek.
      if (players[1]._state.getValueAtTime(time) === 'started') players[1]._state.cancel(time);
      both((player) => player.seek(offset, time));
    },
    loop(now, loop) {
      const idle = isIdle();
      if (!idle && (hasDuration || !canChangeLoop(players[1].loopEnd))) return;
      both((player) => (player.loop = loop));
      // Tone forgets that it had stopped.
      if (idle) players[1]._state.setStateAtTime('stopped', now);
    },
    points: (_, start, end) =>
      (!isIdle() && !canChangeLoop(end, players[1].loopEnd)) || both((player) => player.setLoopPoints(start, end)),
    buffer: (_, index) => both((player) => (player.buffer = buffers[index])),
    set: (_, index) => both((player) => player.buffer.set(buffers[index])),
    ifStopped: () => !isIdle(),
    sync: (_, cues) => both((player) => cues.forEach(([method, ...rest]) => player.sync()[method](...rest))),
    // Stopped twice, the Transport can repeat a tick.
    transport: (now, method) =>
      (method === 'stop' && transport.state === 'stopped') || void transport[method](now + GRID),
    transportLoop: (_, end) => void (end && transport.set({ loop: true, loopEnd: end })),
    jump: (_, seconds) => void (transport.seconds = seconds),
  };
  const due = new Map();
  let line = 1;
  for (const [list, wait] of steps) {
    due.set(line, list);
    line += wait;
  }
  const said = [];
  const errors = [];
  const step = (count) => {
    const lines = (count * STEP) / GRID;
    const list = Math.abs(lines - Math.round(lines)) < 1e-9 && due.get(Math.round(lines));
    try {
      if (list) list.some(([name, ...rest]) => commands[name](context.now(), ...rest));
    } catch (error) {
      errors.push(`${error.message} at ${context.now()} s`);
    }
    // 80 ms past a grid line, where nothing is happening.
    if (count % 5 === 4)
      said.push({ time: count * STEP, states: players.map(({ state }) => state), stops: [...stops] });
  };
  return { step, said, errors, dispose: () => both((player) => player.dispose()) };
}

const secondsOf = ({ steps }) => GRID * steps.reduce((lines, [, wait]) => lines + wait, 3);

/** In `Tone.Offline`, whose clock runs to its end before anything sounds. */
async function runOffline(script) {
  let staged;
  const build = (context) => {
    staged = stage(context, script, false);
    let ticks = 0;
    context.on('tick', () => ticks++ % 4 === 0 && staged.step((ticks - 1) / 4));
  };
  return [await Tone.Offline(build, secondsOf(script), 2, RATE), staged];
}

/** As a live context runs, with the clock a little ahead of the sound, but repeatably: the render waits at every step. */
async function runLive(script) {
  const seconds = secondsOf(script);
  const raw = new OfflineAudioContext(2, Math.round(seconds * RATE), RATE);
  const render = raw.startRendering.bind(raw);
  // The player makes this method wait for its commands to arrive, and here that is all that it does.
  raw.startRendering = () => {};
  const context = new Tone.Context({ context: raw, clockSource: 'offline', lookAhead: LOOK_AHEAD });
  Tone.setContext(context);
  const staged = stage(context, script, true);
  await raw.startRendering();
  for (let count = 2; count * STEP < seconds; count++) {
    void raw.suspend(count * STEP - LOOK_AHEAD - 0.5 / RATE).then(async () => {
      context.emit('tick');
      staged.step(count);
      await raw.startRendering();
      await raw.resume();
    });
  }
  return [await render(), staged];
}

function textOf({ options, steps }) {
  let line = 1;
  const lines = steps.map(([list, wait]) => `${((line += wait) - wait) / 10}: ${list.join(' + ')}`);
  return `${Object.entries(options).join(' ')} | ${lines.join(' | ')}`;
}

function firstDifference(ours, theirs) {
  let run = 0;
  for (let i = 0; i < ours.length; i++) {
    run = Math.abs(ours[i] - theirs[i]) <= TOLERANCE ? 0 : run + 1;
    if (run > LONGEST_DIFFERENCE * RATE) return `${ours[i]} is heard for ${theirs[i]} from ${(i - run + 1) / RATE} s`;
  }
  return null;
}

/** The first difference in sound, `state` or `onstop`, or null, and how much there was to compare. */
export async function compare(seed, clock) {
  const script = scriptOf(seed);
  const [output, { said, errors, dispose }] = await (clock === 'live' ? runLive : runOffline)(script);
  dispose();
  const [ours, theirs] = [0, 1].map((c) => output.getChannelData(c));
  const disagreement = said.find(({ states, stops }) => states[0] !== states[1] || stops[0] !== stops[1]);
  const differences = [...errors, firstDifference(ours, theirs), disagreement && JSON.stringify(disagreement)].filter(
    Boolean,
  );
  return {
    difference: differences.length > 0 ? `seed ${seed}: ${differences.join('; ')} in ${textOf(script)}` : null,
    sounded: theirs.filter((sample) => sample !== 0).length / theirs.length,
    stops: said.at(-1).stops[1],
  };
}
