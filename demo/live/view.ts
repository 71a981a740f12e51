/** A picture of a signal. List it in main.ts, and it is shown, connected and drawn. */
export interface View {
  readonly element: HTMLElement;
  /** Called on each Start with the node to look at. Returns what draws a frame, until the node's context closes. */
  watch(node: AudioNode): () => void;
  /** Called on each Stop. */
  rest?(): void;
}
