// Paths for measureLatency to find.

/** Few trials and short waits, to keep real-time tests short. */
export const QUICK = { trials: 3, maxLatency: 0.05 };

export function delay(context, seconds) {
  const node = context.createDelay(1);
  node.delayTime.value = seconds;
  return node;
}

/** Notes every connection that native nodes make from now on, and returns a function that counts those still there. */
export function countConnections() {
  const { connect, disconnect } = AudioNode.prototype;
  let edges = [];
  AudioNode.prototype.connect = function (to, ...rest) {
    edges.push([this, to]);
    return connect.call(this, to, ...rest);
  };
  AudioNode.prototype.disconnect = function (...args) {
    edges = edges.filter(([from, to]) => from !== this || (args.length > 0 && to !== args[0]));
    disconnect.apply(this, args);
  };
  return () => edges.length;
}

/** Measures the round trip on the left as it is and, at the same time, on the right with `seconds` more. */
export async function measureBothSides(context, microphone, seconds) {
  const [speakers, sides] = [context.createChannelMerger(2), context.createChannelSplitter(2)];
  speakers.connect(context.destination);
  microphone.connect(sides);
  const results = await Promise.all(
    [0, seconds].map((extra, side) => {
      const [speaker, heard] = [delay(context, extra), context.createGain()];
      speaker.connect(speakers, 0, side);
      sides.connect(heard, side);
      return rephase.measureLatency(context, { speaker, microphone: heard, trials: 5, maxLatency: 0.8 });
    }),
  );
  speakers.disconnect();
  microphone.disconnect();
  return results;
}
