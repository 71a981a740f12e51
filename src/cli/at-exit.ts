// What must be taken away however the command ends: temporary files, and programs that it has started.

const duties = new Set<() => void>();

/** The latest first, so that a program is stopped before its file is removed. */
function doAll(): void {
  for (const duty of [...duties].reverse()) duty();
}

/** Returns a function that does the duty now instead. It is done once. */
export function atExit(duty: () => void): () => void {
  const once = (): void => {
    if (duties.delete(once)) duty();
  };
  duties.add(once);
  return once;
}

export function watchExit(): void {
  process.on('exit', doAll);
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.once(signal, () => {
      doAll();
      // Dying of the signal tells a shell's loop to stop too.
      process.kill(process.pid, signal);
    });
  }
}
