/** As `a`, `ArrowLeft` or `Ctrl+Shift+z`. Command counts as Ctrl, and Shift counts only with one of those. */
function nameOf({ key, ctrlKey, metaKey, shiftKey }: KeyboardEvent): string {
  const plain = key.length === 1 ? key.toLowerCase() : key;
  return ctrlKey || metaKey ? `Ctrl+${shiftKey ? 'Shift+' : ''}${plain}` : plain;
}

/** Runs the action of a key, unless the control that has the focus needs that key. */
export function followKeys(actions: Partial<Record<string, () => void>>): void {
  // A button that was clicked keeps the focus, but only someone who tabbed to it expects Space to press it.
  let tabbed = false;
  addEventListener('pointerdown', () => (tabbed = false));
  addEventListener('keydown', (event) => {
    const { key, target } = event;
    tabbed ||= key === 'Tab';
    const action = actions[nameOf(event)];
    if (!action || event.altKey) return;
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
