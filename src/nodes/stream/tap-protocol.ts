/**
 * Sound on its way from a tap to its reader, where they cannot share memory. The reader answers with the number of
 * frames that it has passed on, which makes room for as many.
 */
export interface TapParcel {
  /** Only the first `frames` samples of each count. */
  channels: Float32Array<ArrayBuffer>[];
  frames: number;
  /** Whether the tap has closed, so that nothing follows. */
  last: boolean;
}
