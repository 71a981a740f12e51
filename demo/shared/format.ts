/** With a true minus sign, and no −0. */
export function fixed(value: number, digits: number): string {
  const text = Math.abs(value).toFixed(digits);
  return value < 0 && Number(text) > 0 ? `−${text}` : text;
}

export const formatRate = (value: number): string => `${fixed(value, 2)}×`;
export const formatPercent = (share: number): string => `${Math.round(100 * share)}%`;
export const formatMilliseconds = (seconds: number): string => `${fixed(1000 * seconds, 1)} ms`;

/** As 1:05.25, or 1:01:05.25 from an hour on. */
export function formatClock(seconds: number): string {
  const hundredths = Math.round(100 * Math.max(0, seconds));
  const [hours, minutes] = [Math.floor(hundredths / 360000), Math.floor(hundredths / 6000) % 60];
  const rest = ((hundredths % 6000) / 100).toFixed(2).padStart(5, '0');
  return hours > 0 ? `${hours}:${String(minutes).padStart(2, '0')}:${rest}` : `${minutes}:${rest}`;
}
