import { inconsistency } from '../../../../src/spectral/index.ts';
import { withMagnitudes } from '../../../../src/spectral/griffin-lim.ts';
import { atOnce } from '../../../../src/spectral/steps.ts';

/** The inconsistency after the untruncated modified update, ∠(G(H) − H/Q), of Le Roux and others (2010), equation 12. */
export function exactModified(transform, { rows, length }, iterations) {
  const share = transform.hop / transform.size;
  let cells = { re: rows, im: rows.map((row) => new Float32Array(row.length)), length };
  for (let pass = 0; pass < iterations; pass++) {
    // G + μ(G − H) has the phase of G − H·μ/(1 + μ).
    cells = atOnce(withMagnitudes(rows, transform.analyze(transform.synthesize(cells)), share / (1 - share), cells));
  }
  return inconsistency(transform, cells);
}
