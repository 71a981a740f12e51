// The engine's steps, one at a time, on two frames and a few spare buffers. test/unit/kernels/rig.js drives it.
import { Blocks, Signal } from '../../src/kernels/blocks';
import { AttackFinder } from '../../src/kernels/hop/analysis/attacks';
import { Meter } from '../../src/kernels/hop/analysis/meter';
import { ATTACK, Regions } from '../../src/kernels/hop/analysis/regions';
import { measure } from '../../src/kernels/hop/analysis/spectrum';
import { Plan, Status } from '../../src/kernels/hop/boundary';
import { Frame } from '../../src/kernels/hop/frames';
import { OverlapAdd } from '../../src/kernels/hop/io/overlap-add';
import { Spectrum, Store } from '../../src/kernels/hop/memory';
import { claimAttack } from '../../src/kernels/hop/phase/attack';
import { Seed } from '../../src/kernels/hop/phase/seed';
import { sweepOnce } from '../../src/kernels/hop/phase/sweep';
import { Delay, applyTurn, rollOff, turnBins } from '../../src/kernels/hop/phase/turn';
import { Transform } from '../../src/kernels/hop/transform';
import { Resampler, sharedFilter } from '../../src/kernels/resampler';

export { areEqual, peakOf } from '../../src/kernels/hop/io/channels';
export { clean } from '../../src/kernels/hop/io/resample-in';
export { cosOfTurns, exp2, log2, sinOfTurns } from '../../src/kernels/math';

let blocks = changetype<Blocks>(0);
let frame = changetype<Frame>(0);
let previous = changetype<Frame>(0);
let spare = changetype<Spectrum>(0);
let signal = changetype<Signal>(0);
let regions = changetype<Regions>(0);
let seed = changetype<Seed>(0);
let meter = changetype<Meter>(0);
let attacks = changetype<AttackFinder>(0);

export function open(address: usize, bins: i32): void {
  const plan = changetype<Plan>(address),
    store = new Store(plan),
    transform = new Transform(plan);
  frame = new Frame(plan, store.addSpectrum(plan), store.addSpectrum(plan), store.addSpectrum(plan));
  previous = new Frame(plan, store.addSpectrum(plan), store.addSpectrum(plan), store.addSpectrum(plan));
  frame.bins = frame.rollOffFrom = bins;
  spare = store.addSpectrum(plan);
  signal = store.addSignal(512);
  regions = new Regions(plan);
  seed = new Seed(plan, store, transform);
  meter = new Meter(plan, store, transform, new OverlapAdd(plan, store, transform));
  attacks = new AttackFinder(plan);
  store.allocate();
  blocks = store.all;
}

// Where things are. Rows follow each other `rowBytes` apart, and what a channel has is an offset in its block.

export function block(channel: i32): usize {
  return blocks.at(channel);
}
export function rowBytes(): usize {
  return frame.sin - frame.cos;
}
export function rows(ofPrevious: bool): usize {
  return ofPrevious ? previous.magnitudes : frame.magnitudes;
}
export function analysed(ofPrevious: bool): usize {
  return ofPrevious ? previous.analysed.re : frame.analysed.re;
}
export function turned(): usize {
  return frame.turned.re;
}
export function spareSpectrum(): usize {
  return spare.re;
}
export function samples(): usize {
  return signal.offset;
}

// The steps.

export function measureFrame(): f32 {
  measure(blocks, frame);
  return frame.meanMagnitude;
}

export function turnFrame(rollOffFrom: i32, rollOffTo: i32, bins: i32, allBins: i32): void {
  frame.rollOffFrom = rollOffFrom;
  frame.rollOffTo = rollOffTo;
  frame.bins = bins;
  rollOff(frame);
  applyTurn(blocks, frame, allBins);
}

/** Of the spare spectrum against the frame's. */
export function inconsistency(): f64 {
  const status = new Status();
  meter.addMisfit(blocks, frame.analysed, spare);
  meter.report(status);
  return status.inconsistency;
}

export function seedFrame(made: i32, spacing: i32): void {
  seed.run(blocks, signal, made, f32(spacing), 0, frame, previous, regions.cut(frame));
}

/** Hands the regions to the frame's bins, with those of an attack delayed by so many FFT sizes. */
export function spread(sizes: f32): void {
  const delay = new Delay(ATTACK);
  delay.sizes = sizes;
  delay.bins = frame.bins;
  turnBins(regions, delay, null, frame);
  frame.keepSeed();
}

/** What the other frames add is in the spare spectrum. */
export function sweep(weights: usize, order: i32, threshold: f32, push: f32): i32 {
  return sweepOnce(blocks, blocks.at(0), frame, spare, weights, order, threshold, push, 0.11);
}

export function claim(before: usize, earliest: f32, latest: f32): void {
  claimAttack(blocks, frame, before, regions, earliest, latest, 1, 0, 0);
}

export function search(from: i32, count: i32, jump: f32): i32 {
  return attacks.search(blocks, signal, from, count, jump);
}

export let lastPosition: f64 = 0;
export let lastStep: f64 = 0;

/** From the signal to the spare spectrum's first row. */
export function resample(position: f64, step: f64, goal: f64, ease: f64, limit: f64, count: i32): i32 {
  const head = new Resampler(sharedFilter());
  head.position = position;
  head.step = step;
  head.goal = goal;
  head.ease = ease;
  head.limit = limit;
  const made = head.run(blocks, signal.offset, spare.re, count);
  lastPosition = head.position;
  lastStep = head.step;
  return made;
}
