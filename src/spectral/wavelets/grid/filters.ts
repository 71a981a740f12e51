// The impulse responses of the grid's rows (Holighaus and others, 2023, equations 4 and 5).
import type { Steps } from '../../steps.js';
import { wholeVectors } from '../bank.js';
import type { GridSettings } from './options.js';

interface Filter {
  /** As a share of the hop. */
  delay: number;
  /** The sample of its first tap, from its column's time. */
  offset: number;
  taps: number;
  /** Its place in `Filters.table`. */
  at: number;
}

export interface Filters {
  hop: number;
  rows: Filter[];
  /** Every filter, conjugated, in the kernels' layout. */
  table: Float32Array;
  /** A column at sample t reads the samples from t − before to just under t + after. */
  before: number;
  after: number;
  /** The columns before time 0 that still touch the signal. */
  lead: number;
}

const MAX_TAPS = 8_388_608;

/**
 * Section II-B. Digital delays are whole samples, which matches Table I best. Kronecker delays are exact, because
 * rounding them bends the lattice and can raise the frame bound ratio by a tenth at low oversampling.
 */
function delayOf({ delays: sequence, hop }: GridSettings, index: number): number {
  if (sequence === 'none') return 0;
  if (sequence === 'kronecker') return ((index * (3 - Math.sqrt(5))) / 2) % 1;
  // The paper's matrix adds each binary digit to the next. The digits are then mirrored about the point.
  let delay = 0;
  for (let digits = index ^ (index << 1), value = 0.5; digits > 0; digits >>= 1, value /= 2)
    delay += (digits & 1) * value;
  return Math.round(delay * hop) / hop;
}

/** The peak frequency of the wavelet that a row is made from, in cycles a sample. */
function scaleOf({ bands, compensation }: GridSettings, band: number): number {
  return Math.max(band, compensation) / (2 * bands);
}

/** Where a tap's real part lies in its filter. Its imaginary part is four floats on. */
export function slotOf(tap: number): number {
  return 2 * tap - (tap % 4);
}

function writeFilter(
  settings: GridSettings,
  band: number,
  { delay, offset, taps, at }: Filter,
  table: Float32Array,
): void {
  const { mother, bands, hop } = settings;
  const scale = scaleOf(settings, band);
  const shift = 2 * Math.PI * (band / (2 * bands) - scale);
  const filter = table.subarray(at, at + 2 * taps);
  let energy = 0;
  for (let tap = 0; tap < taps; tap++) {
    const time = offset + tap - delay * hop;
    const envelope = mother.envelope(scale * time);
    const phase = mother.phase(scale * time) + shift * time;
    const slot = slotOf(tap);
    filter[slot] = envelope * Math.cos(phase);
    filter[slot + 4] = -envelope * Math.sin(phase);
    energy += envelope * envelope;
  }
  // The row at 0 Hz is its own mirror image, and so counts twice. Table I leaves the Nyquist row at full weight.
  const gain = Math.sqrt((band === 0 ? 0.5 : 1) / energy);
  for (let i = 0; i < filter.length; i++) filter[i] *= gain;
}

export function* createFilters(settings: GridSettings): Steps<Filters> {
  const { mother, bands, hop } = settings;
  let floats = 0;
  const rows = Array.from({ length: bands + 1 }, (_, band): Filter => {
    const delay = delayOf(settings, band);
    const reach = mother.reach / scaleOf(settings, band);
    const offset = Math.ceil(delay * hop - reach);
    const taps = wholeVectors(Math.floor(delay * hop + reach) + 1 - offset);
    floats += 2 * taps;
    return { delay, offset, taps, at: floats - 2 * taps };
  });
  if (floats > 2 * MAX_TAPS) {
    throw new RangeError(
      `the filters need ${floats / 2} taps, and the limit is ${MAX_TAPS}; use fewer bands or a lower Q`,
    );
  }
  const table = new Float32Array(floats);
  for (const [band, row] of rows.entries()) {
    writeFilter(settings, band, row, table);
    yield;
  }
  const before = -Math.min(...rows.map(({ offset }) => offset));
  const after = Math.max(...rows.map(({ offset, taps }) => offset + taps));
  return { hop, rows, table, before, after, lead: Math.floor((after - 1) / hop) };
}

/** The number of columns that touch a signal. */
export function columnsOf({ hop, before, lead }: Filters, length: number): number {
  return lead + Math.floor((length - 1 + before) / hop) + 1;
}

/** The samples that `columns` columns read. */
export function spanOf({ hop, before, after }: Filters, columns: number): number {
  return (columns - 1) * hop + before + after;
}
