/** ringbuf.js is bundled, and its licence asks that its notice go wherever its code does. */
export const NOTICE =
  '/*! Rephase, MIT. Includes ringbuf.js, (c) Paul Adenot, MPL-2.0 (https://mozilla.org/MPL/2.0/); its source is at https://github.com/padenot/ringbuf.js */';
