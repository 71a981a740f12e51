// The engine's whole interface. src/engine/core.ts calls it, and hop/core.ts says what each function does.
import { Plan } from '../hop/boundary';
import { Core } from '../hop/core';

function coreAt(address: usize): Core {
  return changetype<Core>(address);
}

export function make(plan: usize): usize {
  return changetype<usize>(new Core(changetype<Plan>(plan)));
}

export function reset(core: usize, index: i32): i32 {
  return coreAt(core).reset(index);
}

export function runOff(core: usize, index: i32, frames: i32): void {
  coreAt(core).runOff(index, frames);
}

export function render(core: usize, from: i32, to: i32): void {
  coreAt(core).render(from, to);
}

export function report(core: usize): void {
  coreAt(core).report();
}

export function hears(core: usize, count: i32): i32 {
  return i32(coreAt(core).hears(count));
}
