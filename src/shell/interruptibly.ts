import { setImmediate } from 'node:timers/promises';
import { Script } from 'node:vm';
import { isMainThread } from 'node:worker_threads';
import { codeOf } from '../core/support/errors.js';

/** The command line aborts it when a signal asks the command to stop. The library never does. */
export const interruption = new AbortController();

const callWork = new Script('work()');
/** Kept, because making a context takes longer than a short piece of work. */
const context: { work?: () => unknown } = {};

/** Lets the signals that have come reach their listeners, and rejects if the command is to stop. */
export async function receiveSignals(): Promise<void> {
  // The first may run before the event loop has polled for signals.
  await setImmediate();
  await setImmediate();
  interruption.signal.throwIfAborted();
}

/**
 * Runs synchronous work under `vm`, which alone can break into it: for Ctrl-C, or after a time by the wall clock.
 * As it starts, `vm` drops a SIGINT that still waits for the event loop, so await `receiveSignals` just before.
 */
export function interruptibly<Result>(work: () => Result, seconds = Infinity): Result {
  // In a worker, `vm` would take SIGINT from the main thread's listeners and never give it back.
  return runUnderVm(work, seconds, isMainThread);
}

/** Ctrl-C has to wait for this work, but is never dropped. */
export function withTimeLimit<Result>(work: () => Result, seconds: number): Result {
  return runUnderVm(work, seconds, false);
}

function runUnderVm<Result>(work: () => Result, seconds: number, breakOnSigint: boolean): Result {
  const timeout = seconds === Infinity ? undefined : Math.ceil(seconds * 1000);
  context.work = work;
  try {
    return callWork.runInNewContext(context, { timeout, breakOnSigint, displayErrors: false });
  } finally {
    context.work = undefined;
  }
}

export function isInterruption(error: unknown): boolean {
  return codeOf(error) === 'ERR_SCRIPT_EXECUTION_INTERRUPTED';
}

export function isTimeout(error: unknown): boolean {
  return codeOf(error) === 'ERR_SCRIPT_EXECUTION_TIMEOUT';
}
