// What a player's kernels ask of their host, which is src/playback/deck.ts.

/** Copies one of a map's points into the `x` and `y` of the `Points` at an address. */
export declare function fetchPoint(points: usize, index: i32): void;
