import { svg, text } from './svg.js';

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [720, 400, 64, 24, 48, 56];
const STYLES = {
  Rephase: { colour: '#0b62d6', dash: 'none' },
  'Signalsmith Stretch': { colour: '#c2410c', dash: 'none' },
  'Rubber Band': { colour: '#15803d', dash: '1 5' },
  SoundTouchJS: { colour: '#7e22ce', dash: '1 5' },
};

/** An SVG of the `fourth` column against delay, with a line for each family of rows. */
export function plotQuality(rows) {
  const errors = rows.map(({ quality }) => quality.fourth);
  const [best, worst] = [2 * Math.floor(Math.min(...errors) / 2), 2 * Math.ceil(Math.max(...errors) / 2)];
  const longest = Math.max(...rows.map(({ delayMs }) => delayMs)) + 5;
  const x = (ms) => Math.round(LEFT + (ms / longest) * (WIDTH - LEFT - RIGHT));
  const y = (db) => Math.round(TOP + ((worst - db) / (worst - best)) * (HEIGHT - TOP - BOTTOM));
  const parts = [];
  for (let db = best; db <= worst; db += 2) {
    parts.push(
      `<path d="M${LEFT} ${y(db)}H${WIDTH - RIGHT}" stroke="#ddd"/>`,
      text(LEFT - 8, y(db) + 4, 'end', `${db}`.replace('-', '−')),
    );
  }
  for (let ms = 0; ms <= longest; ms += 20) parts.push(text(x(ms), HEIGHT - BOTTOM + 20, 'middle', ms));
  parts.push(
    text(WIDTH / 2, HEIGHT - 12, 'middle', 'Delay in ms'),
    text(LEFT, 26, 'start', 'Spectral error in dB at ±5 semitones (lower is better)'),
  );
  Object.entries(STYLES).forEach(([family, { colour, dash }], n) => {
    const points = rows
      .filter((row) => row.family === family)
      .map(({ delayMs, quality }) => [x(delayMs), y(quality.fourth)]);
    const stroke = `fill="none" stroke="${colour}" stroke-width="2" stroke-dasharray="${dash}"`;
    parts.push(
      `<path d="M${points.join('L')}" ${stroke}/>`,
      ...points.map(([cx, cy]) => `<circle cx="${cx}" cy="${cy}" r="3" fill="${colour}"/>`),
    );
    parts.push(
      `<path d="M${WIDTH - 220} ${TOP + 22 + 20 * n}h32" ${stroke}/>`,
      text(WIDTH - 180, TOP + 26 + 20 * n, 'start', family),
    );
  });
  return svg(WIDTH, HEIGHT, parts);
}
