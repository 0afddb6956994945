import { RunError } from '../../core/support/errors.js';
import { shellWord } from '../../core/support/shell-word.js';
import type { Processor } from '../../core/topology/machine.js';
import { type Binder, bindingOf, commandLine, withThreadCount } from '../binding.js';
import type { MemoryNode } from '../host/memory-nodes.js';
import type { OtherLoad } from '../host/other-load.js';
import { JobRunner } from '../processes/job-runner.js';
import { mixedRounds } from '../rounds.js';
import type { RunTimes } from './fit-bandwidth.js';
import type { Crowding, Spread } from './spreads.js';

export interface TimingSettings {
  /** The program and its arguments. */
  command: readonly string[];
  rounds: number;
  binder: Binder;
  memoryNodes: readonly MemoryNode[];
  environment: NodeJS.ProcessEnv;
  otherLoad: OtherLoad;
  onProgress(done: number, total: number): void;
}

export interface TimedRuns {
  spreads: (Spread & RunTimes)[];
  crowdings: (Crowding & RunTimes)[];
  /** Why the copies were given up. The program may be unable to run twice at once. */
  failureOfCopies?: string;
}

const SHOWN_ERROR_BYTES = 2000;

/** `crowdings` are the runs for bandwidth, if there are any. */
export async function timeRuns(
  spreads: readonly Spread[],
  crowdings: readonly Crowding[],
  settings: TimingSettings,
  signal: AbortSignal,
): Promise<TimedRuns> {
  const untimed = <Run>(run: Run): Run & RunTimes => ({ ...run, seconds: [], cpuSeconds: [] });
  const timed: TimedRuns = { spreads: spreads.map(untimed), crowdings: crowdings.map(untimed) };
  // The first run loads the program and its files from disk, so no comparison counts it. A lone spread needs no more.
  const [first, compared] =
    spreads.length > 1 ? [untimed(spreads[0]), timed.spreads] : [timed.spreads[0], []];
  const runs = [first, ...mixedRounds([...compared, ...timed.crowdings], settings.rounds).flat()];

  const runner = new JobRunner(settings.environment);
  signal.addEventListener('abort', () => runner.stop());
  try {
    for (const [done, run] of runs.entries()) {
      const isCrowding = timed.crowdings.includes(run);
      if (isCrowding && timed.failureOfCopies) continue;
      await settings.otherLoad.sample();
      signal.throwIfAborted();
      settings.onProgress(done, runs.length);
      await timeOnce(run, settings, runner).catch((error) => {
        if (!isCrowding || !(error instanceof RunError)) throw error;
        timed.failureOfCopies = error.message;
      });
    }
    signal.throwIfAborted();
    return timed;
  } finally {
    await runner.close();
  }
}

/** Times only the copy on the run's own processors, since others may be slower ones. It starts last. */
async function timeOnce(
  run: Crowding & RunTimes,
  settings: TimingSettings,
  runner: JobRunner,
): Promise<void> {
  const places = [...run.neighbours, run.processors];
  // The runner keeps its shells, so their start is not timed.
  await allEnded(places.map(() => runner.run(':', { write() {} })));
  const times = await allEnded(places.map((processors) => timeCopy(run.name, processors, settings, runner)));
  const [seconds, cpuSeconds] = times[times.length - 1];
  run.seconds.push(seconds);
  run.cpuSeconds.push(cpuSeconds);
}

/** A failure must leave no copy running into the next measurement. */
async function allEnded<Result>(copies: Promise<Result>[]): Promise<Result[]> {
  await Promise.allSettled(copies);
  return Promise.all(copies);
}

async function timeCopy(
  name: string,
  processors: readonly Processor[],
  settings: TimingSettings,
  runner: JobRunner,
): Promise<[seconds: number, cpuSeconds: number]> {
  const threads = processors.length;
  const command = settings.command.map((word) => withThreadCount(word, threads));
  const words = [...settings.binder(bindingOf(processors, settings.memoryNodes)), ...command];
  let errors = Buffer.alloc(0);
  const startedAt = performance.now();
  const { status, cpuSeconds = 0 } = await runner.run(commandLine(words, threads), {
    write(stream, bytes) {
      if (stream === 'stderr') errors = Buffer.concat([errors, bytes]).subarray(-SHOWN_ERROR_BYTES);
    },
  });
  if (status === 0) return [(performance.now() - startedAt) / 1000, cpuSeconds];
  const failure = `${command.map(shellWord).join(' ')} failed with exit status ${status} (${name})`;
  throw new RunError(`${failure}\n${errors}`.trimEnd());
}
