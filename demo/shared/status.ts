// A status line is never told what to say. It asks its page, so it cannot outlive the state that it describes.
import { element, setText } from './dom.js';
import { messageOf } from './errors.js';

export interface Notice {
  kind: 'idle' | 'info' | 'warning' | 'error';
  text: string;
}

/** What there may be to say, with the most urgent first. Only the first notice is shown. */
export type Notices = (Notice | false | undefined)[];

const REFRESH_MS = 50;

/** What a line says in between. A line that has one keeps its room, so that a message moves nothing. */
export const idle = (text: string): Notice => ({ kind: 'idle', text });
export const info = (text: string): Notice => ({ kind: 'info', text });
export const warning = (text: string): Notice => ({ kind: 'warning', text });
export const failure = (error: unknown): Notice => ({ kind: 'error', text: messageOf(error) });

const refreshers: (() => void)[] = [];
setInterval(() => refreshers.forEach((refresh) => refresh()), REFRESH_MS);

/** A line that says what is going on, or what went wrong. Screen readers announce it. */
export function createStatus(describe: () => Notices): HTMLElement {
  const line = element('p', { role: 'status', className: 'status' });
  function refresh(): void {
    const notices = describe().filter((notice) => notice !== false && notice !== undefined);
    const { kind, text } = notices.at(0) ?? idle('');
    const className = `status ${kind}${notices.at(-1)?.kind === 'idle' ? ' steady' : ''}`;
    if (line.className !== className) line.className = className;
    setText(line, text);
  }
  refreshers.push(refresh);
  // Before the first paint, but after the page has made what `describe` looks at.
  queueMicrotask(refresh);
  return line;
}

/** A page's main line. While its place is scrolled out of view, a warning or an error floats above the page. */
export function createPageStatus(describe: () => Notices): HTMLElement {
  const line = createStatus(describe);
  const place = element('div', { className: 'status-place' }, line);
  const float = (away: boolean): void => {
    place.style.minHeight = away ? `${place.offsetHeight}px` : '';
    place.classList.toggle('away', away);
  };
  new IntersectionObserver((seen) => float((seen.at(-1)?.intersectionRatio ?? 1) < 0.75), { threshold: 0.75 }).observe(
    place,
  );
  line.addEventListener('click', () => place.classList.add('read'));
  new MutationObserver(() => place.classList.remove('read')).observe(line, { childList: true });
  return place;
}
