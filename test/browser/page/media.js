// What the specs of the helpers for tracks and elements share.
import { cents, levelDb, pitchOf } from '../../support/measures.js';
import { elapse } from './graph.js';

/** Every live context that is made from now on, but for the tests' own. */
export const contexts = [];
const Native = AudioContext;
globalThis.AudioContext = class extends Native {
  constructor(options) {
    super(options);
    contexts.push(this);
  }
};
export const states = () => contexts.map(({ state }) => state);

let own;
export const ownContext = () => (own ??= new Native());

export function toneTrack(frequency, channelCount = 1) {
  const context = ownContext();
  const [source, output] = [
    new OscillatorNode(context, { frequency }),
    new MediaStreamAudioDestinationNode(context, { channelCount }),
  ];
  source.connect(new GainNode(context, { gain: 0.5 })).connect(output);
  source.start();
  return output.stream.getAudioTracks()[0];
}

export const earOn = (node) => node.connect(new AnalyserNode(node.context, { fftSize: 8192 }));

export function earOnTrack(track) {
  const srcObject = new MediaStream([track]);
  // Chromium gives Web Audio a peer's track only while an element has it.
  const element = Object.assign(new Audio(), { muted: true, srcObject });
  return Object.assign(earOn(ownContext().createMediaStreamSource(srcObject)), { element });
}

export function samplesOf(ear) {
  const samples = new Float32Array(ear.fftSize);
  ear.getFloatTimeDomainData(samples);
  return samples;
}

/** Waits until `check` holds twice in a row, on sound that is all new, so that a dropout only delays it. */
async function whenSteady(ear, check) {
  const { sampleRate } = ear.context;
  let heard;
  for (let [tries, passes] = [0, 0]; passes < 2; tries++) {
    if (tries === 75) throw new Error(`Heard ${heard.hz} Hz at ${heard.db} dB`);
    await elapse(ear.context, ear.fftSize / sampleRate);
    heard = { hz: pitchOf(samplesOf(ear), sampleRate), db: levelDb(samplesOf(ear)) };
    passes = check(heard) ? passes + 1 : 0;
  }
}

/** Waits for a tone of amplitude 0.5, or of any level with `db: Infinity`. */
export const hear = (ear, wanted, { db = 2 } = {}) =>
  whenSteady(ear, (heard) => Math.abs(cents(heard.hz, wanted)) < 5 && Math.abs(heard.db) < Math.min(db, 30));

export const hearSilence = (ear) => whenSteady(ear, ({ db }) => db < -60);

/** Sends a track from one peer to another in this page, and returns the one that arrives. */
export async function call(track) {
  const [near, far] = (globalThis.peers = [new RTCPeerConnection(), new RTCPeerConnection()]);
  near.onicecandidate = ({ candidate }) => far.addIceCandidate(candidate);
  far.onicecandidate = ({ candidate }) => near.addIceCandidate(candidate);
  near.addTrack(track);
  await near.setLocalDescription();
  await far.setRemoteDescription(near.localDescription);
  await far.setLocalDescription();
  await near.setRemoteDescription(far.localDescription);
  return far.getReceivers()[0].track;
}

/** An element that loops these samples, at 48 kHz. */
export function elementOf(samples, tag = 'audio') {
  const size = samples.byteLength;
  const header = Uint32Array.of(0, 36 + size, 0, 0, 16, 0x10003, 48000, 192000, 0x200004, 0, size);
  const text = new TextEncoder();
  for (const [at, name] of [
    [0, 'RIFF'],
    [8, 'WAVEfmt '],
    [36, 'data'],
  ])
    new Uint8Array(header.buffer).set(text.encode(name), at);
  const src = URL.createObjectURL(new Blob([header, samples], { type: 'audio/wav' }));
  return Object.assign(document.createElement(tag), { src, loop: true });
}

export const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** Mounts and unmounts ten times, ever later, as a framework's effects do. Returns how each making ended. */
export async function mountTenTimes(mount, unmount) {
  const outcomes = [];
  for (const ms of [null, 0, 0, 1, 2, 5, 10, 20, 50, Infinity]) {
    const controller = new AbortController();
    let made;
    const making = mount(controller.signal).then(
      (result) => ((made = result), 'made'),
      (error) => error.name,
    );
    if (ms !== null) await (ms === Infinity ? making : pause(ms));
    controller.abort();
    if (made) unmount(made);
    outcomes.push(making);
  }
  return [...new Set(await Promise.all(outcomes))].sort();
}
