// Keeps a user's work in the browser, so that it is still there after a reload.
// What is stored is a format: changing a value's shape needs a new version, and a way to read the old.
import { createStore, get, set } from 'idb-keyval';
import { warning, type Notice } from './status.js';

const VERSION = 1;
const database = createStore('rephase-demo', 'work');

/** Has the browser ask before it leaves the page, for as long as `atRisk` says that work would be lost. */
export function guardLeaving(atRisk: () => boolean): void {
  addEventListener('beforeunload', (event) => atRisk() && event.preventDefault());
}

/** Holds one value under a name. While the page's latest value is not safely there, the browser asks before leaving. */
export class Shelf<Value> {
  private readonly key: string;
  private readonly tabs: BroadcastChannel;
  private state: 'unused' | 'writing' | 'kept' | 'refused' | 'replaced' = 'unused';
  private writes = 0;

  constructor(name: string) {
    this.key = `${name}/${VERSION}`;
    this.tabs = new BroadcastChannel(`rephase-demo/${this.key}`);
    this.tabs.onmessage = () => this.state === 'kept' && (this.state = 'replaced');
    guardLeaving(() => this.state !== 'unused' && this.state !== 'kept');
  }

  get notice(): Notice | false {
    return this.state === 'refused' && warning('The browser would not store your work. Download it before you leave.');
  }

  /** Undefined if there is nothing, or the browser allows no storage. */
  async take(): Promise<Value | undefined> {
    try {
      const value = await get<Value>(this.key, database);
      if (value !== undefined && this.state === 'unused') this.state = 'kept';
      return value;
    } catch {
      return undefined;
    }
  }

  async put(value: Value): Promise<void> {
    const write = ++this.writes;
    this.state = 'writing';
    try {
      await set(this.key, value, database);
      this.tabs.postMessage('replaced');
      if (write === this.writes) this.state = 'kept';
    } catch {
      if (write === this.writes) this.state = 'refused';
    }
  }
}
