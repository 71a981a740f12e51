import { checkKeys } from '../runtime/check.js';
import { checkOrder } from '../lws/weights.js';
import { internals } from './estimate.js';
import { relativeDistance } from './griffin-lim.js';
import { checkCoefficients, checkTransform } from './checks.js';
import type { CoefficientsInput } from './input.js';
import { atOnce } from './steps.js';
import type { Transform } from './transform.js';

/**
 * How far coefficients are from being those of any signal, in dB of their energy: equation 4 of Le Roux and others
 * (2010). For an STFT, `order` (0 to 14) gives the truncated measure of equation 5.
 */
export function inconsistency(
  transform: Transform,
  coefficients: CoefficientsInput,
  options: {
    /** For an STFT: the bins on each side that enter the truncated measure, from 0 to 14. Default: the exact measure. */
    order?: number;
  } = {},
): number {
  checkTransform(transform);
  checkKeys('options', options, ['order']);
  const order = options.order === undefined ? undefined : checkOrder(options.order);
  const own = internals.get(transform);
  if (order !== undefined && !own?.lws) throw new RangeError('order needs a transform made by stft(); leave it out');
  const { peak, ...cells } = atOnce(checkCoefficients('coefficients', coefficients, transform));
  if (peak === 0) return -Infinity;
  const ratio =
    own?.inconsistency?.(cells, peak, order) ??
    atOnce(relativeDistance(transform.analyze(transform.synthesize(cells)), cells));
  return 10 * Math.log10(ratio);
}
