import { getSystemErrorMap } from 'node:util';

/** An error as the rest of a sentence. One of the system's loses its code and its path, which may be a temporary file's. */
export function reasonOf(error: unknown): string {
  const { errno = 0, message } = error as NodeJS.ErrnoException;
  return getSystemErrorMap().get(errno)?.[1] ?? message;
}
