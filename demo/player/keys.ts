/** Runs the action of a key, unless the control that has the focus needs that key. Letters are in lower case. */
export function followKeys(actions: Partial<Record<string, () => void>>): void {
  // A button that was clicked keeps the focus, but only someone who tabbed to it expects Space to press it.
  let tabbed = false;
  addEventListener('pointerdown', () => (tabbed = false));
  addEventListener('keydown', (event) => {
    const { key, target } = event;
    tabbed ||= key === 'Tab';
    const action = actions[key.length === 1 ? key.toLowerCase() : key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    const isIn = (selector: string): boolean => target instanceof Element && target.matches(selector);
    const isArrow = key.startsWith('Arrow');
    if (isIn('[type=text]') || (isArrow && isIn('[type=range], [type=radio], pre'))) return;
    if (key === ' ' && tabbed && isIn('button, [type=checkbox], [type=radio], [type=file]')) return;
    event.preventDefault();
    // Firefox presses a focused button when Space is released, whatever happened before.
    if (key === ' ' && !tabbed && target instanceof HTMLElement) target.blur();
    if (isArrow || !event.repeat) action();
  });
}
