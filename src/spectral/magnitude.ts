import { checkObject, checkRows } from './checks.js';
import { type Analysis, type Coefficients, countsOf, createRows } from './transform.js';

/** The magnitude of every cell, in new rows that may be edited. */
export function magnitude(coefficients: Coefficients): Analysis {
  checkObject('coefficients', coefficients, '{ re, im, length }');
  const counts = countsOf(checkRows('coefficients.re', coefficients.re));
  checkRows('coefficients.im', coefficients.im, counts);
  const rows = createRows(counts);
  rows.forEach((row, band) => {
    const [re, im] = [coefficients.re[band], coefficients.im[band]];
    for (let i = 0; i < row.length; i++) row[i] = Math.sqrt(re[i] * re[i] + im[i] * im[i]);
  });
  return { rows, length: coefficients.length };
}
