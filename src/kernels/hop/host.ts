// What the core asks of its host, which is src/engine/core.ts. On the audio thread only whole numbers cross, because
// JavaScript puts a fraction on the heap until its code has been optimised.

/** Sets aside zeroed memory on a cache line. The build makes `new` and `heap.alloc` call this. */
export declare function reserve(bytes: usize): usize;
/** Has the source give the placement's `rate` and `bend` for what is heard `lead` after frame `index` of the span. */
export declare function hear(index: i32): void;
/** Lets the source finish the placement. */
export declare function place(index: i32): void;
/** Tells the source that `count` output samples were made, from frame `index` of the span on. */
export declare function elapse(index: i32, count: i32): void;
/** Has the source write its next `count` samples of channel c to the floats from number `at + c * stride` on. */
export declare function read(at: i32, stride: i32, count: i32): void;
/** Moves the source on by `count` samples, or back if that is negative. */
export declare function skip(count: i32): void;
/** One of the notes that `tune` allows, in `NOTE_UNITS`. They rise, and there may be any number of them. */
export declare function noteAt(index: i32): i32;
/** Turns the placement's `distance` from source samples into the output samples that they are to take. Only when `warped`. */
export declare function warp(): void;
