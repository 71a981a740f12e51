// The forms in which other tools hand over a spectrogram, and how they become rows of floats.
import { checkChoice, checkInteger, describe, isFloat32Array } from '../runtime/check.js';
import { valuesOf } from './half-floats.js';
import { type Steps, VALUES_A_STEP, eachRun } from './steps.js';
import { createRows } from './transform.js';

/** A flat array with its shape, in row-major order. A tensor of ONNX Runtime or Transformers.js is one. */
export interface Tensor {
  /** The values, in a typed array or a plain one. */
  data: ArrayLike<number>;
  /** [bands, frames] or [frames, bands]. Leading dimensions of 1, as for a batch, are ignored. */
  shape?: readonly number[];
  /** Another name for `shape`. */
  dims?: readonly number[];
  /** With 'float16', a Uint16Array holds the bits of half floats, as in ONNX Runtime. Without, it holds whole numbers. */
  type?: unknown;
}

/** A spectrogram's values: a tensor, or an array of typed or plain arrays. */
export type Matrix = Tensor | readonly ArrayLike<number>[];

/**
 * What may come with a spectrogram's values.
 *
 * @inline
 */
export interface MatrixOptions {
  /**
   * The length of the signal, in samples. For an STFT or mel bands it defaults to the length that the frames imply.
   * That is (frames − 1) × hop for centred frames. The original may have been up to a hop longer, so `synthesize` and
   * `inconsistency` then assume nothing about its padding.
   */
  length?: number;
  /** Which index comes first. Arrays of arrays default to 'bands-first'. A tensor needs it only if it is square. */
  layout?: 'bands-first' | 'frames-first';
}

/** Magnitudes or mel bands, in any form that is accepted. `Magnitudes` is one. */
export type MagnitudesInput = MatrixOptions &
  (
    | {
        /** The values. */
        rows: Matrix;
      }
    | Tensor
  );

/** Complex cells, in any form that is accepted. `Coefficients` is one. */
export interface CoefficientsInput extends MatrixOptions {
  /** The real parts. */
  re: Matrix;
  /** The imaginary parts. */
  im: Matrix;
}

type Layout = MatrixOptions['layout'];

function checkNumbers(name: string, value: unknown): ArrayLike<unknown> {
  if (Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value)) return value as ArrayLike<unknown>;
  throw new TypeError(`${name} must be a Float32Array or another array of numbers, not ${describe(value)}`);
}

function refuseValue(name: string, value: unknown): never {
  throw new TypeError(`${name} must be a number, not ${describe(value)}`);
}

/** Copies frame after frame into rows. A frame's values start at the offset that `sourceOf` gives. */
function* transposed(
  [bands, frames]: number[],
  sourceOf: (frame: number) => [values: ArrayLike<unknown>, offset: number],
  nameOf: (frame: number, band: number) => string,
): Steps<Float32Array[]> {
  const rows = createRows(new Array<number>(bands).fill(frames));
  const batch = Math.ceil(VALUES_A_STEP / bands);
  for (let frame = 0; frame < frames; frame++) {
    const [values, offset] = sourceOf(frame);
    for (let band = 0; band < bands; band++) {
      const value = values[offset + band];
      rows[band][frame] = typeof value === 'number' ? value : refuseValue(nameOf(frame, band), value);
    }
    if (frame % batch === 0) yield;
  }
  return rows;
}

/** Copies row after row. A row's values start at the offset that `sourceOf` gives. */
function* copied(
  counts: number[],
  sourceOf: (band: number) => [values: ArrayLike<unknown>, offset: number],
  nameOf: (band: number, cell: number) => string,
): Steps<Float32Array[]> {
  const rows = createRows(counts);
  yield* eachRun(rows, (band, first, end) => {
    const [[values, offset], row] = [sourceOf(band), rows[band]];
    for (let i = first; i < end; i++) {
      const value = values[offset + i];
      row[i] = typeof value === 'number' ? value : refuseValue(nameOf(band, i), value);
    }
  });
  return rows;
}

function* nestedRows(name: string, outer: unknown[], bands: number, layout: Layout): Steps<Float32Array[]> {
  const nameOf = (i: number, k: number) => `${name}[${i}][${k}]`;
  if (layout === 'frames-first') {
    const frameOf = (frame: number): [ArrayLike<unknown>, number] => {
      const values = checkNumbers(`${name}[${frame}]`, outer[frame]);
      if (values.length === bands) return [values, 0];
      throw new RangeError(`${name}[${frame}] must have ${bands} values, one a band, not ${values.length}`);
    };
    return yield* transposed([bands, outer.length], frameOf, nameOf);
  }
  if (outer.length !== bands) {
    const turned = (outer[0] as ArrayLike<unknown> | null | undefined)?.length === bands;
    const advice = turned ? "; if each array is a frame, add layout: 'frames-first'" : '';
    throw new RangeError(`${name} must have ${bands} rows, one a band, not ${outer.length}${advice}`);
  }
  const given = Array.from(outer, (row, band) => checkNumbers(`${name}[${band}]`, row));
  if (given.every(isFloat32Array)) return given;
  const counts = given.map((row) => row.length);
  return yield* copied(counts, (band) => [given[band], 0], nameOf);
}

/** The two dimensions of a tensor that holds `count` values. */
function checkShape(name: string, { shape, dims }: Partial<Tensor>, count: number): number[] {
  const [key, given]: [string, unknown] = shape === undefined && dims !== undefined ? ['dims', dims] : ['shape', shape];
  if (!Array.isArray(given)) throw new TypeError(`${name}.${key} must be an array of sizes, not ${describe(given)}`);
  const sizes = Array.from(given, (size, i) => checkInteger(`${name}.${key}[${i}]`, size, 0));
  const pair = sizes.slice(-2);
  if (sizes.length < 2 || sizes.slice(0, -2).some((size) => size !== 1)) {
    throw new RangeError(`${name}.${key} must be [bands, frames] or [frames, bands], not [${sizes.join(', ')}]`);
  }
  if (pair[0] * pair[1] === count) return pair;
  throw new RangeError(`${name}.data must have ${pair.join(' × ')} values, as ${key} says, not ${count}`);
}

function* tensorRows(name: string, tensor: Partial<Tensor>, bands: number, layout: Layout): Steps<Float32Array[]> {
  const data = yield* valuesOf(name, checkNumbers(`${name}.data`, tensor.data), tensor.type);
  const [outer, inner] = checkShape(name, tensor, data.length);
  if (layout === undefined && outer === bands && inner === bands) {
    throw new RangeError(`${name} is square, so add layout: 'bands-first' or 'frames-first'`);
  }
  const bandsFirst = layout === undefined ? outer === bands : layout === 'bands-first';
  if ((bandsFirst ? outer : inner) !== bands) {
    throw new RangeError(`${name} must have ${bands} bands, but its shape is [${outer}, ${inner}]`);
  }
  const sourceOf = (i: number): [ArrayLike<unknown>, number] => [data, i * inner];
  const nameOf = (i: number, k: number) => `${name}.data[${i * inner + k}]`;
  if (!bandsFirst) return yield* transposed([bands, outer], sourceOf, nameOf);
  if (!isFloat32Array(data)) return yield* copied(new Array<number>(bands).fill(inner), sourceOf, nameOf);
  return Array.from({ length: bands }, (_, band) => data.subarray(band * inner, (band + 1) * inner));
}

/** A matrix as `bands` rows, which share its memory if they can. The rows' lengths and values are still to be checked. */
export function* rowsOf(name: string, matrix: unknown, bands: number, given: unknown): Steps<Float32Array[]> {
  const layout = given === undefined ? undefined : checkChoice('layout', given, ['bands-first', 'frames-first']);
  if (Array.isArray(matrix)) return yield* nestedRows(name, matrix, bands, layout);
  if (typeof matrix === 'object' && matrix !== null && 'data' in matrix) {
    return yield* tensorRows(name, matrix as Tensor, bands, layout);
  }
  const found = ArrayBuffer.isView(matrix) ? 'a flat array' : describe(matrix);
  throw new TypeError(`${name} must be an array with one array a band, or a tensor { data, shape }, not ${found}`);
}
