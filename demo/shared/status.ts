import { element } from './dom.js';

export interface Status {
  readonly element: HTMLElement;
  readonly info: (text: string) => void;
  readonly warn: (text: string) => void;
  /** Shows an error's message, or a string. */
  readonly fail: (error: unknown) => void;
  readonly clear: () => void;
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/**
 * A line that says what is going on, or what went wrong. Screen readers announce it.
 * With an `idle` text it shows that in between, and keeps its room, so that a message moves nothing.
 */
export function createStatus(idle = ''): Status {
  const line = element('p', { role: 'status' });
  const show = (kind: string, text: string): void => {
    line.className = `status ${kind}${idle ? ' steady' : ''}`;
    line.textContent = text;
  };
  show('idle', idle);
  return {
    element: line,
    info: (text) => show('info', text),
    warn: (text) => show('warning', text),
    fail: (error) => show('error', messageOf(error)),
    clear: () => show('idle', idle),
  };
}
