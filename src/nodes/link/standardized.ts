// A worklet node for a standardized-audio-context context, made without importing that library: even a dynamic import
// makes webpack warn where it is missing, and makes every bundler ship it to native users where it is installed.
// The processor is a native node, between nodes of the wrapper's own. That takes two of the wrapper's private fields.

/** The native context that standardized-audio-context wraps, if this is one of its contexts. */
export function wrappedContext(context: BaseAudioContext): BaseAudioContext | undefined {
  return Reflect.get(context, '_nativeContext') as BaseAudioContext | undefined;
}

const wrappedNode = <Node extends AudioNode>(node: Node): Node => Reflect.get(node, '_nativeAudioNode') as Node;

const releases = new WeakMap<AudioNode, () => void>();

/** Takes apart what `createStandardizedNode` built around a node. Any other node has nothing to release. */
export function releaseNode(node: AudioNode): void {
  releases.get(node)?.();
  releases.delete(node);
}

/** The wrapper renders only what it can trace from a playing source to the destination, so it gets a silent way through. */
function createTrail(context: BaseAudioContext, input: AudioNode, output: AudioNode) {
  const mute = Object.assign(context.createGain(), { channelCount: 1, channelCountMode: 'explicit' });
  mute.gain.value = 0;
  input.connect(mute).connect(output);
  const sources: ConstantSourceNode[] = [];
  const addSource = (value: number): ConstantSourceNode => {
    const source = context.createConstantSource();
    source.offset.value = value;
    source.connect(mute);
    source.start();
    sources.push(source);
    return source;
  };
  // Keeps the output connected after the input has ended, and where there is none.
  addSource(0);
  return { mute, sources, addSource };
}

/** What is connected to a parameter adds to its own value, so the default is taken off `source` first. */
function drive(context: BaseAudioContext, param: AudioParam, source: ConstantSourceNode): ConstantSourceNode {
  const bias = new ConstantSourceNode(context, { offset: -param.defaultValue });
  bias.start();
  bias.connect(wrappedNode(source).offset);
  wrappedNode(source).connect(param);
  for (const key of ['minValue', 'maxValue', 'defaultValue'] as const) {
    Object.defineProperty(source.offset, key, { value: param[key] });
  }
  return bias;
}

/** For a processor with at most one input and one output. */
export function createStandardizedNode(
  context: BaseAudioContext,
  name: string,
  { parameterData = {}, ...options }: AudioWorkletNodeOptions,
): AudioWorkletNode {
  const nativeContext = wrappedContext(context);
  if (!nativeContext) throw new TypeError("context must be native, Tone's, or of standardized-audio-context 25");
  const native = new AudioWorkletNode(nativeContext, name, options);
  const [input, output] = [context.createGain(), context.createGain()];
  const { mute, sources, addSource } = createTrail(context, input, output);
  const parameters = new Map<string, AudioParam>();
  native.parameters.forEach((param, key) => {
    const source = addSource(key in parameterData ? parameterData[key] : param.defaultValue);
    sources.push(drive(nativeContext, param, source));
    parameters.set(key, source.offset);
  });
  if (native.numberOfOutputs > 0) native.connect(wrappedNode(output));
  if (native.numberOfInputs > 0) wrappedNode(input).connect(native);
  native.onprocessorerror = ({ message }) => input.dispatchEvent(new ErrorEvent('processorerror', { message }));
  releases.set(input, () => {
    for (const source of sources) source.stop();
    if (native.numberOfInputs > 0) wrappedNode(input).disconnect(native);
    mute.disconnect();
    native.disconnect();
  });
  return Object.defineProperties(input, {
    connect: { value: output.connect.bind(output) },
    disconnect: { value: output.disconnect.bind(output) },
    numberOfInputs: { value: native.numberOfInputs },
    numberOfOutputs: { value: native.numberOfOutputs },
    parameters: { value: parameters },
    port: { value: native.port },
  }) as unknown as AudioWorkletNode;
}
