import { constants } from 'node:os';
import { CommanderError, type OptionValues } from 'commander';
import { codeOf, fileProblem, HangUp, InputError, messageOf, RunError } from '../core/support/errors.js';
import { interruption, isInterruption } from '../shell/interruptibly.js';
import { divertAllOutput, divertConsole, exitWhenWritten } from '../shell/policy-effects.js';
import { tuneV8 } from '../shell/tune-v8.js';
import { onHangUp } from './hang-up.js';
import { buildProgram } from './program.js';
import { printMessage } from './terminal.js';

const EXIT = { failure: 1, badInput: 2 } as const;

type StopSignal = 'SIGHUP' | 'SIGINT' | 'SIGTERM';

/** A command that has not tidied up this long after Ctrl-C is ended anyway. */
const GRACE_MILLISECONDS = 1500;

function fail(message: string, exitCode: number): void {
  printMessage(`numapool: ${message}`);
  process.exitCode = exitCode;
}

function exitNow(signal: StopSignal): void {
  if (!process.getActiveResourcesInfo().includes('FSReqCallback')) process.exit();
  // Exiting would wait for a read that may never end, as from an idle pipe. Dying by the signal does not.
  process.removeAllListeners(signal);
  process.kill(process.pid, signal);
}

function interrupt(signal: StopSignal): void {
  if (interruption.signal.aborted) return;
  if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
  fail('interrupted', 128 + constants.signals[signal]);
  interruption.abort(signal === 'SIGHUP' ? new HangUp() : undefined);
  setTimeout(() => exitNow(signal), GRACE_MILLISECONDS).unref();
}

function report(error: unknown): void {
  if (interruption.signal.aborted) return;
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : EXIT.badInput;
  else if (isInterruption(error)) interrupt('SIGINT');
  else if (error instanceof InputError) fail(error.message, EXIT.badInput);
  else if (error instanceof RunError) fail(error.message, EXIT.failure);
  else if (codeOf(error) === 'EMFILE') fail(fileProblem(error), EXIT.failure);
  else if (process.env.NUMAPOOL_DEBUG) throw error;
  else fail(`internal error: ${messageOf(error)} (set NUMAPOOL_DEBUG=1 to see where)`, EXIT.failure);
}

tuneV8();
process.on('SIGINT', () => interrupt('SIGINT'));
process.on('SIGTERM', () => interrupt('SIGTERM'));
onHangUp(() => interrupt('SIGHUP'));
process.stderr.on('error', () => {});
process.stdout.on('error', (error) => {
  // A reader that has seen enough, such as `head`, is no failure.
  if (codeOf(error) !== 'EPIPE') fail(`standard output: ${messageOf(error)}`, EXIT.failure);
});

const streams = [process.stdout, process.stderr];
let hasPolicy = false;

function prepareForPolicy({ policy, json }: OptionValues): void {
  hasPolicy = policy !== undefined;
  if (hasPolicy) (json ? divertAllOutput : divertConsole)();
}

await buildProgram(process.argv.slice(2), interruption.signal)
  .then((program) => program.hook('preAction', (_, command) => prepareForPolicy(command.opts())).parseAsync())
  .catch(report);
if (hasPolicy) exitWhenWritten(streams);
