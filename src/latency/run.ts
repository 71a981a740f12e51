/** The life of one measurement: whatever it waits for can be cut short, and whatever it set up is undone. */
export class Run {
  private readonly undos: (() => void)[] = [];
  private readonly failure: Promise<never>;
  private over = false;
  /** Rejects the present wait, or the next. */
  fail!: (reason: unknown) => void;

  constructor() {
    this.failure = new Promise((_, reject) => (this.fail = reject));
    this.failure.catch(() => undefined);
  }

  wait<Value>(promise: Promise<Value>): Promise<Value> {
    return Promise.race([this.failure, promise]);
  }

  /** Waits for a thing that must be released, even if it comes after the end, as a microphone behind a prompt can. */
  acquire<Value>(promise: Promise<Value>, release: (value: Value) => void): Promise<Value> {
    return this.wait(
      promise.then((value) => {
        this.defer(() => release(value));
        return value;
      }),
    );
  }

  listen(target: EventTarget, type: string, listener: () => void): void {
    target.addEventListener(type, listener);
    this.defer(() => target.removeEventListener(type, listener));
  }

  defer(undo: () => void): void {
    if (this.over) undo();
    else this.undos.push(undo);
  }

  end(): void {
    this.over = true;
    for (const undo of this.undos.reverse()) undo();
  }
}
