/** With a true minus sign, and no −0. */
export function fixed(value: number, digits: number): string {
  const text = Math.abs(value).toFixed(digits);
  return value < 0 && Number(text) > 0 ? `−${text}` : text;
}

export const formatSemitones = (value: number): string => `${value > 0 ? '+' : ''}${fixed(value, 1)} st`;
export const formatRate = (value: number): string => `${fixed(value, 2)}×`;
export const formatPercent = (share: number): string => `${Math.round(100 * share)}%`;
export const formatMilliseconds = (seconds: number): string => `${fixed(1000 * seconds, 1)} ms`;

/** Minutes and seconds, as 1:05.25. */
export function formatClock(seconds: number): string {
  const hundredths = Math.round(100 * Math.max(0, seconds));
  return `${Math.floor(hundredths / 6000)}:${((hundredths % 6000) / 100).toFixed(2).padStart(5, '0')}`;
}
