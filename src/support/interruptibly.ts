import { Script } from 'node:vm';
import { codeOf } from './errors.js';

const callWork = new Script('work()');

/** Runs long synchronous work so that Ctrl-C can end it, with an ERR_SCRIPT_EXECUTION_INTERRUPTED error. */
export function interruptibly<Result>(work: () => Result): Result {
  return callWork.runInNewContext({ work }, { breakOnSigint: true, displayErrors: false });
}

export function isInterruption(error: unknown): boolean {
  return codeOf(error) === 'ERR_SCRIPT_EXECUTION_INTERRUPTED';
}
