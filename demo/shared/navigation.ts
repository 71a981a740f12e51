import { element } from './dom.js';

const PAGES = { Live: 'index.html', Player: 'player.html', Latency: 'latency.html', Lab: 'lab.html' };

/** Puts the masthead at the top of the page. */
export function mountNavigation(current: keyof typeof PAGES): void {
  const links = Object.entries(PAGES).map(([name, href]) =>
    element('a', { href, ariaCurrent: name === current ? 'page' : null }, name),
  );
  const icon = element('img', { src: 'icon.svg', alt: '', width: 32, height: 32 });
  document.body.prepend(
    element(
      'header',
      { className: 'masthead' },
      element('a', { className: 'brand', href: PAGES.Live }, icon, 'Rephase'),
      element('nav', { ariaLabel: 'Pages' }, ...links),
    ),
  );
}
