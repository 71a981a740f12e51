/** Chromium names a processor's failure `error`, which only `onprocessorerror` hears. This node fires both. */
export function createNativeNode(
  context: BaseAudioContext,
  name: string,
  options: AudioWorkletNodeOptions,
): AudioWorkletNode {
  const node = new AudioWorkletNode(context, name, options);
  node.addEventListener('error', (event) => {
    node.dispatchEvent(new ErrorEvent('processorerror', { message: (event as ErrorEvent).message }));
  });
  return node;
}
