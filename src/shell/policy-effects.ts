/** A policy is a user's code in numapool's process. What it prints or leaves running must not spoil a command. */

import { Console } from 'node:console';
import { Writable } from 'node:stream';
import { isMainThread } from 'node:worker_threads';
import { writeFully } from './files/sinks.js';

const STANDARD_ERROR = 2;
const EXIT_POLL_MILLISECONDS = 200;

/**
 * Sends all that this thread's `console` prints to standard error, at once. A worker's own streams pass through its
 * event loop, which does not turn during a run, so they would lose most of it.
 */
export function divertConsole(): void {
  Object.assign(console, new Console(directStream));
}

/** Does the same for `process.stdout`, too. Code that prints results must have taken hold of the true one before. */
export function divertAllOutput(): void {
  divertConsole();
  if (isMainThread) Object.defineProperty(process, 'stdout', { value: directStream });
  // A worker must keep its stream, on which Node calls a private method whenever the main thread asks for more output.
  else Object.assign(process.stdout, { write: directStream.write.bind(directStream) });
}

const directStream = new Writable({
  write(bytes, _encoding, done) {
    try {
      writeFully(STANDARD_ERROR, bytes);
    } catch (error) {
      // A closed or full standard error is no reason to stop a run.
      if (!(error as NodeJS.ErrnoException).syscall) throw error;
    }
    done();
  },
});

/** Ends the process once its output is written, if a timer or the like would keep it alive. */
export function exitWhenWritten(streams: readonly Writable[]): void {
  const isWriting = (): boolean =>
    streams.some((stream) => stream.writable && stream.writableLength > 0) ||
    process.getActiveResourcesInfo().some((resource) => resource.startsWith('FSReq'));
  setInterval(() => isWriting() || process.exit(), EXIT_POLL_MILLISECONDS).unref();
}
