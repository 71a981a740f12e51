import type { Control } from './controls.js';
import { byId } from './dom.js';
import { readLink, writeLink, type LinkFormat } from './link.js';
import { createStatus, warning } from './status.js';

/** Safari throws if a page changes its address more than about three times a second for long. */
const SAVE_MS = 350;

/** A page's settings. They come from its address, and go back there, so that a link or a reload keeps them. */
export class Store<Settings extends object> {
  settings: Settings;
  private readonly watchers: (() => void)[] = [];
  private notice?: string;
  private saved = '';
  private resting = false;

  constructor(private readonly format: LinkFormat<Settings>) {
    byId('page').prepend(createStatus(() => [this.notice !== undefined && warning(this.notice)]));
    this.settings = this.load();
    addEventListener('hashchange', () => this.change(this.load()));
  }

  /** The address that opens these settings. */
  get link(): string {
    return new URL(writeLink(this.settings, this.format), location.href).href;
  }

  change(changes: Partial<Settings>): void {
    this.settings = { ...this.settings, ...changes };
    for (const watcher of this.watchers) watcher();
    this.save();
  }

  /** Calls `listener` now, and after each change to one of the named settings, or to any if none is named. */
  watch(listener: (settings: Settings) => void, names = Object.keys(this.settings) as (keyof Settings)[]): void {
    let seen = this.settings;
    this.watchers.push(() => {
      if (names.some((name) => seen[name] !== this.settings[name])) listener((seen = this.settings));
    });
    listener(seen);
  }

  /** Makes a control, and keeps it and one setting in step. */
  bind<Name extends keyof Settings>(
    name: Name,
    create: (onInput: (value: Settings[Name]) => void) => Control<Settings[Name]>,
  ): HTMLElement {
    const control = create((value) => this.change({ ...this.settings, [name]: value }));
    this.watch((settings) => control.set(settings[name]), [name]);
    return control.element;
  }

  private load(): Settings {
    const { settings, notice } = readLink(location.hash, this.format);
    this.notice = notice;
    this.saved = writeLink(settings, this.format);
    return settings;
  }

  private save(): void {
    const fragment = writeLink(this.settings, this.format);
    if (this.resting || fragment === this.saved) return;
    history.replaceState(null, '', (this.saved = fragment));
    this.resting = true;
    setTimeout(() => {
      this.resting = false;
      this.save();
    }, SAVE_MS);
  }
}
