import { Script } from 'node:vm';
import { codeOf } from '../support/errors.js';

const callWork = new Script('work()');
/** Kept, because making a context takes longer than a short piece of work. */
const context: { work?: () => unknown } = {};

/** Runs synchronous work under `vm`, which alone can break into it: for Ctrl-C, or after a time by the wall clock. */
export function interruptibly<Result>(work: () => Result, seconds = Infinity): Result {
  const timeout = seconds === Infinity ? undefined : Math.ceil(seconds * 1000);
  context.work = work;
  try {
    return callWork.runInNewContext(context, { timeout, breakOnSigint: true, displayErrors: false });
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
