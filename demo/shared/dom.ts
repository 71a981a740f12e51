type Tags = HTMLElementTagNameMap;

/** Makes an element. Strings become text nodes, so a user's text is never read as markup. */
export function element<Tag extends keyof Tags>(
  tag: Tag,
  properties: Partial<Omit<Tags[Tag], 'innerHTML' | 'outerHTML'>> = {},
  ...children: (Node | string)[]
): Tags[Tag] {
  const made = document.createElement(tag);
  Object.assign(made, properties);
  made.append(...children);
  return made;
}

export function byId(id: string): HTMLElement;
export function byId<Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind;
export function byId(id: string, kind: new () => HTMLElement = HTMLElement): HTMLElement {
  const found = document.getElementById(id);
  if (found instanceof kind) return found;
  throw new Error(`The page has no ${kind.name} with the id ${id}`);
}

let ids = 0;
export const uniqueId = (): string => `control-${++ids}`;

/** Leaves equal text alone, so that a figure set on every frame can still be selected. */
export function setText(target: HTMLElement, text: string): void {
  if (target.textContent !== text) target.textContent = text;
}

/** Two taps within this time are a double tap. Not every browser counts them in `detail`, as it does clicks. */
const DOUBLE_TAP_MS = 350;

/** For a button whose meaning changes when it is pressed. A double click is one press, or it would undo itself. */
export function onPress(button: HTMLElement, action: () => void): void {
  let [touched, pressedAt] = [false, -Infinity];
  button.addEventListener('pointerdown', ({ pointerType }) => (touched = pointerType === 'touch'));
  button.addEventListener('click', ({ detail, timeStamp }) => {
    if (detail > 1 || (touched && timeStamp - pressedAt < DOUBLE_TAP_MS)) return;
    pressedAt = timeStamp;
    action();
  });
}

/** Calls `draw` before every frame, for as long as the page lives. */
export function everyFrame(draw: () => void): void {
  requestAnimationFrame(() => {
    everyFrame(draw);
    draw();
  });
}
