import { randomStream } from '../../kernel/random.js';
import { RunError } from '../../support/errors.js';
import { shellWord } from '../../support/shell-word.js';
import { type Binder, bindingOf, commandLine, withThreadCount } from '../binding.js';
import type { MemoryNode } from '../host/memory-nodes.js';
import { JobRunner } from '../processes/job-runner.js';
import type { TimedSpread } from './fit.js';
import type { Spread } from './spreads.js';

export interface TimingSettings {
  /** The program and its arguments. */
  command: readonly string[];
  rounds: number;
  binder: Binder;
  memoryNodes: readonly MemoryNode[];
  environment: NodeJS.ProcessEnv;
  onProgress(done: number, total: number): void;
}

const SHOWN_ERROR_BYTES = 2000;

/** Each round runs every spread once, in a new order, so that a slow spell of the machine favours none. */
export async function timeSpreads(
  spreads: readonly Spread[],
  settings: TimingSettings,
  signal: AbortSignal,
): Promise<TimedSpread[]> {
  const timed = spreads.map((spread): TimedSpread => ({ ...spread, seconds: [] }));
  const random = randomStream(0, 0, 'calibrate');
  const order = Array.from({ length: settings.rounds }, () =>
    timed
      .map((spread) => ({ spread, rank: random() }))
      .sort((one, other) => one.rank - other.rank)
      .map(({ spread }) => spread),
  ).flat();
  // The first run loads the program and its files from disk, so a comparison does not count it.
  const warmUps = spreads.length > 1 ? [{ ...spreads[0], seconds: [] as number[] }] : [];
  const runs = [...warmUps, ...order];

  const runner = new JobRunner(settings.environment);
  signal.addEventListener('abort', () => runner.stop());
  try {
    for (const [done, spread] of runs.entries()) {
      signal.throwIfAborted();
      settings.onProgress(done, runs.length);
      spread.seconds.push(await timeOnce(spread, settings, runner));
    }
    signal.throwIfAborted();
    return timed;
  } finally {
    await runner.close();
  }
}

async function timeOnce(
  { name, processors }: Spread,
  settings: TimingSettings,
  runner: JobRunner,
): Promise<number> {
  const threads = processors.length;
  const command = settings.command.map((word) => withThreadCount(word, threads));
  const words = [...settings.binder(bindingOf(processors, settings.memoryNodes)), ...command];
  let errors = Buffer.alloc(0);
  const startedAt = performance.now();
  const { status } = await runner.run(commandLine(words, threads), {
    write(stream, bytes) {
      if (stream === 'stderr') errors = Buffer.concat([errors, bytes]).subarray(-SHOWN_ERROR_BYTES);
    },
  });
  const seconds = (performance.now() - startedAt) / 1000;
  if (status === 0) return seconds;
  const failure = `${command.map(shellWord).join(' ')} failed with exit status ${status} (${name})`;
  throw new RunError(`${failure}\n${errors}`.trimEnd());
}
