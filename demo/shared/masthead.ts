import { createCopyButton } from './controls.js';
import { byId, element } from './dom.js';

const PAGES = { Live: 'index.html', Player: 'player.html', Latency: 'latency.html', Lab: 'lab.html' };

/** Adds what every page has: the way to the others and to the reference, what Rephase is, and a button that copies `store`'s link. */
export function mountMasthead(current: keyof typeof PAGES, store: { readonly link: string }): void {
  const links = Object.entries(PAGES).map(([name, href]) =>
    element('a', { href, ariaCurrent: name === current ? 'page' : null }, name),
  );
  const icon = element('img', { src: 'icon.svg', alt: '', width: 28, height: 28 });
  document.body.prepend(
    element(
      'header',
      { className: 'masthead' },
      element('a', { className: 'brand', href: PAGES.Live }, icon, 'Rephase'),
      element('nav', { ariaLabel: 'Pages' }, ...links, element('a', { href: 'reference/index.html' }, 'Reference')),
    ),
  );
  byId('intro').append(
    createCopyButton(
      'Copy link',
      () => store.link,
      () => 'Copy the address',
    ),
    element(
      'p',
      { className: 'hint' },
      'Rephase is a JavaScript library. To install it, run ',
      element('code', {}, 'npm pack'),
      ' in its source and ',
      element('code', {}, 'npm install'),
      ' the tarball.',
    ),
  );
}
