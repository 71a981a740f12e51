import { createCopyButton } from './controls.js';
import { byId, element } from './dom.js';

const TOKEN = /(\/\/.*|'[^'\n]*'|\b(?:import|from|const|let|for|of|if|await|new|true|false)\b|-?\b\d+(?:\.\d+)?\b)/;

function kindOf(token: string): string {
  if (token.startsWith('//')) return 'comment';
  if (token.startsWith("'")) return 'string';
  return /^(true|false|[-\d])/.test(token) ? 'literal' : 'keyword';
}

// Splitting by a group leaves its matches at the odd places.
const highlight = (source: string): (Node | string)[] =>
  source.split(TOKEN).map((part, i) => (i % 2 ? element('span', { className: kindOf(part) }, part) : part));

/** Plain data as code on one line. */
export function literal(value: unknown): string {
  if (typeof value === 'string') return `'${value}'`;
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`;
  if (typeof value !== 'object' || value === null) return String(value);
  const entries = Object.entries(value).map(([name, own]) => `${name}: ${literal(own)}`);
  return `{ ${entries.join(', ')} }`;
}

/** An object literal, one option a line, without the options that are at their `defaults`. `first` is code. */
export function optionsLiteral(options: object, defaults: object = {}, ...first: string[]): string {
  const lines = Object.entries(options)
    .filter(([name, value]) => value !== Reflect.get(defaults, name))
    .map(([name, value]) => `${name}: ${literal(value)}`);
  return `{\n${[...first, ...lines].map((line) => `  ${line},\n`).join('')}}`;
}

/** Code that waits for the gesture without which a context stays silent. */
export const AWAIT_CLICK = `// Browsers allow sound only after a click.
document.body.append(Object.assign(document.createElement('button'), { textContent: 'Start' }));
await new Promise((resolve) => addEventListener('click', resolve, { once: true }));`;

/** A panel of code at the end of the page, with a Copy button and any `others`. Returns the function that sets it. */
export function mountCodePanel(...others: HTMLElement[]): (source: string) => void {
  const title = 'Code for these settings';
  const code = element('code');
  const select = (): string => {
    getSelection()?.selectAllChildren(code);
    return 'Selected: copy it yourself';
  };
  const copy = createCopyButton('Copy', () => code.textContent, select);
  byId('page').append(
    element(
      'section',
      { className: 'panel code' },
      element(
        'div',
        { className: 'row spread' },
        element('h2', {}, title),
        element('div', { className: 'row' }, ...others, copy),
      ),
      element(
        'p',
        { className: 'hint' },
        'Paste it into a JavaScript or TypeScript module of an app that has Rephase installed.',
      ),
      element('pre', { tabIndex: 0, role: 'group', ariaLabel: title }, code),
    ),
  );
  return (source) => {
    if (source !== code.textContent) code.replaceChildren(...highlight(source));
  };
}
