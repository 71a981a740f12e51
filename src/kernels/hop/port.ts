import { Controls } from '../../generated/kernels/controls';
import { Backlog, Placement, Status } from './boundary';

/** The front of a core, from which TypeScript reaches the structs of boundary.ts. It is made into a class in the same way. */
@unmanaged
export class Port {
  controls: Controls = new Controls();
  placement: Placement = new Placement();
  backlog: Backlog = new Backlog();
  status: Status = new Status();
  /** SPAN floats for each channel in turn. Only a live engine has an input. */
  input: usize = 0;
  output: usize = 0;
  /** How far before its starting point a source must put its cursor. */
  preRoll: i32 = 0;
  /** No frame reads more source samples past its place than this. */
  readAhead: i32 = 0;
  /** The most output samples after a reset before the output is at full level. */
  warmUp: i32 = 0;
  /** No frame is placed more output samples ahead of the output than this. */
  longestLead: i32 = 0;
  /** Whether the last span left no sound in the core, and no backlog. */
  empty: bool = true;
}
