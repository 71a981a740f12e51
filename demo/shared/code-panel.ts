import type { Control } from './controls.js';
import { element } from './dom.js';

const TOKEN = /(\/\/.*|'[^'\n]*'|\b(?:import|from|const|await|new|true|false)\b|-?\b\d+(?:\.\d+)?\b)/;

function kindOf(token: string): string {
  if (token.startsWith('//')) return 'comment';
  if (token.startsWith("'")) return 'string';
  return /^(true|false|[-\d])/.test(token) ? 'literal' : 'keyword';
}

// Splitting by a group leaves its matches at the odd places.
const highlight = (source: string): (Node | string)[] =>
  source.split(TOKEN).map((part, i) => (i % 2 ? element('span', { className: kindOf(part) }, part) : part));

/** An object literal, one option a line, without the options that are at their `defaults`. Strings are code. */
export function optionsLiteral(options: object, defaults: object = {}): string {
  const lines = Object.entries(options)
    .filter(([name, value]) => value !== Reflect.get(defaults, name))
    .map(([name, value]) => `  ${name === value ? name : `${name}: ${String(value)}`},\n`);
  return lines.length > 0 ? `{\n${lines.join('')}}` : '{}';
}

/** A panel of JavaScript with a Copy button. */
export function createCodePanel(title = 'Code for these settings'): Control<string> {
  const code = element('code');
  const button = element('button', { type: 'button', ariaLive: 'polite' }, 'Copy');
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(code.textContent);
      button.textContent = 'Copied';
    } catch {
      getSelection()?.selectAllChildren(code);
      button.textContent = 'Selected: copy it yourself';
    }
    setTimeout(() => (button.textContent = 'Copy'), 2500);
  };
  button.addEventListener('click', () => void copy());
  return {
    element: element(
      'section',
      { className: 'panel code' },
      element('div', { className: 'row spread' }, element('h2', {}, title), button),
      element('pre', { tabIndex: 0, role: 'group', ariaLabel: title }, code),
    ),
    set: (source) => code.replaceChildren(...highlight(source)),
  };
}
