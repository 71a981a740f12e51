// What to write on a player in place of the assignments that other players take.
import { FIXED_KEYS } from '../../engine/plan/options.js';
import { giveTo, type Advice } from '../../runtime/refuse-writes.js';
import { soundAdvice } from '../sound-controls.js';
import { wrappedContext } from '../link/standardized.js';

export function playerAdvice({ context }: AudioNode): Advice {
  return {
    ...soundAdvice('player'),
    ...giveTo('createPlayer', [...FIXED_KEYS, 'sampleRate', 'fade']),
    // standardized-audio-context takes any node with a `playbackRate` for a buffer source, and then fails to close.
    ...(wrappedContext(context) ? {} : { playbackRate: 'write rate.value = x' }),
  };
}

const SEEK = 'call seek(seconds)';
const SET_LOOP = 'call setLoop({ start, end })';
const SET_MAPS = 'call setMaps({ timeMap, pitchMap })';
export const clipAdvice = (): Advice => ({
  buffer: 'a player keeps its clip, so make another with createPlayer(context, { buffer })',
  loop: 'call setLoop(true), setLoop(false) or setLoop({ start, end })',
  loopStart: SET_LOOP,
  loopEnd: SET_LOOP,
  timeMap: SET_MAPS,
  pitchMap: SET_MAPS,
  position: SEEK,
  heardPosition: SEEK,
  currentTime: SEEK,
  duration: 'call start(when, offset, duration)',
});

const WRITE = 'a stream plays what you write to openStream(player.stream)';
const CLEAR = "call the writer's clear(), and write from the new place";
export const streamAdvice = (): Advice => ({
  ...giveTo('createPlayer', ['maxBuffered', 'live']),
  buffer: WRITE,
  loop: WRITE,
  stream: WRITE,
  position: CLEAR,
  heardPosition: CLEAR,
  currentTime: CLEAR,
});
