import { element } from './dom.js';

/** A file picker that also takes a file dropped anywhere on the page, which would otherwise replace the page. */
export function createDropZone(onFile: (file: File) => void): HTMLElement {
  const input = element('input', { type: 'file', className: 'visually-hidden' });
  const hint = element('span', { className: 'hint' }, 'or drop one here');
  const zone = element('label', { className: 'drop-zone' }, input, 'Open a file', hint);

  input.addEventListener('change', () => {
    const file = input.files?.item(0);
    // So that choosing the same file again counts as a change.
    input.value = '';
    // Space is now for the page's shortcuts, and not to choose again.
    input.blur();
    if (file) onFile(file);
  });
  addEventListener('dragover', (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    zone.classList.add('over');
  });
  addEventListener('dragleave', () => zone.classList.remove('over'));
  addEventListener('drop', (event) => {
    zone.classList.remove('over');
    const file = event.dataTransfer?.files.item(0);
    if (!file) return;
    event.preventDefault();
    onFile(file);
  });
  return zone;
}
