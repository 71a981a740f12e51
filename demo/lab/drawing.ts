// Small helpers for what the page draws.

export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string | number>,
  ...children: (Node | string)[]
): SVGElementTagNameMap[Tag] {
  const made = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, `${value}`);
  made.append(...children);
  return made;
}

/** Sets sides or sizes of a positioned element, as shares of its parent. */
export function place(target: HTMLElement, shares: Partial<Record<'left' | 'top' | 'height', number>>): HTMLElement {
  for (const [side, share] of Object.entries(shares)) target.style.setProperty(side, `${100 * share}%`);
  return target;
}

/** The multiples of `step` from `from` to `to`. */
export function multiples(step: number, from: number, to: number): number[] {
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, i) => (first + i) * step);
}
