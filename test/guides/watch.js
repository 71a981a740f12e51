// Runs before each example. It keeps what click handlers return, and listens to whatever reaches a live destination,
// and to any stream that a media element plays aloud.
const handlers = [];
const { addEventListener } = HTMLButtonElement.prototype;
HTMLButtonElement.prototype.addEventListener = function (type, listener, options) {
  addEventListener.call(this, type, (event) => handlers.push(listener(event)), options);
};

const analysers = new Map();
const { connect } = AudioNode.prototype;
AudioNode.prototype.connect = function (target, ...rest) {
  const { context } = this;
  if (target instanceof AudioDestinationNode && context instanceof AudioContext) {
    if (!analysers.has(context)) analysers.set(context, new AnalyserNode(context, { fftSize: 8192 }));
    connect.call(this, analysers.get(context), rest[0]);
  }
  return connect.call(this, target, ...rest);
};

const { play } = HTMLMediaElement.prototype;
HTMLMediaElement.prototype.play = function () {
  if (this.srcObject && !this.muted) {
    const context = new AudioContext();
    context.createMediaStreamSource(this.srcObject).connect(context.destination);
  }
  return play.call(this);
};

const [contexts, streams] = [[], []];
globalThis.AudioContext = new Proxy(AudioContext, {
  construct: (...parts) => contexts[contexts.push(Reflect.construct(...parts)) - 1],
});
const ask = navigator.mediaDevices.getUserMedia.bind(navigator.mediaDevices);
navigator.mediaDevices.getUserMedia = (constraints) => streams[streams.push(ask(constraints)) - 1];

/** A MIDI keyboard on which C and G are pressed, and G is then let go. */
navigator.requestMIDIAccess = async () => {
  const keyboard = {};
  const send = (...data) => keyboard.onmidimessage({ data: Uint8Array.from(data) });
  setTimeout(() => [send(0x90, 72, 100), send(0x90, 67, 100), send(0x90, 67, 0)]);
  return { inputs: new Map([['keyboard', keyboard]]) };
};

globalThis.watch = {
  /** Resolves when the handlers are done, and each playing context has run on a little. */
  async settled() {
    await Promise.all(handlers);
    for (const context of analysers.keys()) {
      for (const end = context.currentTime + 0.3; context.state === 'running' && context.currentTime < end;) {
        await new Promise((resolve) => setTimeout(resolve, 20));
      }
    }
  },
  left: async () => ({
    asked: streams.length,
    liveTracks: (await Promise.all(streams)).filter(({ active }) => active).length,
    contexts: contexts.map(({ state }) => state).filter((state) => state !== 'closed'),
  }),
  heard: () =>
    [...analysers].map(([{ sampleRate }, analyser]) => {
      const samples = new Float32Array(analyser.fftSize);
      analyser.getFloatTimeDomainData(samples);
      return { sampleRate, samples: samples.join() };
    }),
};
