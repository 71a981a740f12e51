// A stand-in for MessageChannel whose messages arrive only when they are told to. Each port keeps its own order, as in a browser.
import { onTestFinished, vi } from 'vitest';

/** Messages arrive at once until `delayBy` is set: a function that gives the number of `tick`s that the next one takes. */
export function slowPost() {
  const ports = [];
  const post = { delayBy: null, ticks: 0 };
  class Port {
    inbox = [];

    constructor() {
      ports.push(this);
    }

    postMessage(data) {
      this.twin.inbox.push({
        data: ArrayBuffer.isView(data) ? data.slice() : data,
        due: post.ticks + (post.delayBy?.() ?? 0),
      });
      if (!post.delayBy) queueMicrotask(() => this.twin.deliver());
    }

    deliver() {
      while (this.inbox[0]?.due <= post.ticks) {
        const message = this.inbox.shift();
        post.onArrival?.(message.data);
        this.onmessage?.(message);
      }
    }

    close() {}
  }
  vi.stubGlobal(
    'MessageChannel',
    class {
      port1 = new Port();
      port2 = Object.assign(new Port(), { twin: this.port1 });

      constructor() {
        this.port1.twin = this.port2;
      }
    },
  );
  onTestFinished(() => vi.unstubAllGlobals());
  return Object.assign(post, {
    tick() {
      for (const port of ports) port.deliver();
      post.ticks++;
    },
  });
}
