export { combine, inner } from '../wavelets/arrays';
export { divergence, gradientParts } from '../wavelets/nmf';
