// A player's kernels. They are a module apart from the engine, so that an app with only a shifter does not ship them.
// src/playback/deck.ts calls them, and the classes in playback/ say what each does.
import { Port } from '../hop/port';
import { Deck } from '../playback/deck';

function deckAt(address: usize): Deck {
  return changetype<Deck>(address);
}

export function make(port: usize, channels: i32, sampleRate: f64, outputRate: f64): usize {
  return changetype<usize>(new Deck(changetype<Port>(port), channels, sampleRate, outputRate));
}

export function look(deck: usize, index: i32): void {
  deckAt(deck).clock.look(index);
}

export function hear(deck: usize, index: i32): void {
  deckAt(deck).clock.hear(index);
}

export function place(deck: usize, index: i32): void {
  deckAt(deck).clock.place(index);
}

export function cut(deck: usize): i32 {
  return deckAt(deck).clock.cut();
}

export function warp(deck: usize): void {
  deckAt(deck).clock.warp();
}

export function elapse(deck: usize, index: i32, count: i32): void {
  deckAt(deck).clock.elapse(index, count);
}

export function jump(deck: usize, distance: i32): void {
  deckAt(deck).clock.jump(distance);
}

export function enterLoop(deck: usize): void {
  deckAt(deck).enterLoop();
}

export function reaches(deck: usize, frames: i32, place: i32): i32 {
  return i32(deckAt(deck).reaches(frames, place));
}

export function slideTo(deck: usize, place: i32): void {
  deckAt(deck).slideTo(place);
}

export function fade(deck: usize, from: i32, to: i32, untilCut: i32, untilSpent: i32, untilEnd: i32): void {
  deckAt(deck).fader.run(from, to, untilCut, untilSpent, untilEnd);
}

export function note(deck: usize, frame: f64, sounding: i32): void {
  deckAt(deck).note(frame, sounding != 0);
}

export function report(deck: usize, frame: f64): void {
  deckAt(deck).report(frame);
}
