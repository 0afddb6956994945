import type { Command } from 'commander';
import { meanOf } from '../core/statistics/interval.js';
import { InputError } from '../core/support/errors.js';
import { LIMITS } from '../core/support/limits.js';
import { shellWord } from '../core/support/shell-word.js';
import { plural } from '../core/support/words.js';
import type { Processor } from '../core/topology/machine.js';
import { chooseBinder } from '../launch/binding.js';
import { fit } from '../launch/calibrate/fit.js';
import { type FittedBandwidth, fitBandwidth, unknownBandwidth } from '../launch/calibrate/fit-bandwidth.js';
import {
  type Crowding,
  crowdingsOf,
  defaultThreads,
  type Spread,
  spreadsOf,
} from '../launch/calibrate/spreads.js';
import { type TimedRuns, type TimingSettings, timeRuns } from '../launch/calibrate/time-runs.js';
import { jobEnvironment } from '../launch/environment.js';
import { Cgroup } from '../launch/host/cgroup.js';
import { memoryNodes } from '../launch/host/memory-nodes.js';
import { isNotableLoad, OtherLoad } from '../launch/host/other-load.js';
import { hostMachine, requireLinux } from '../launch/layout.js';
import {
  type Calibration,
  calibrationFacts,
  calibrationSummary,
  measuredValues,
} from '../report/calibration-summary.js';
import { otherLoadText } from '../report/launch-summary.js';
import { machineTemplate } from './init/machine.js';
import { scenarioText } from './init/template.js';
import { newScenarioFile } from './new-scenario-file.js';
import { examples, jsonOption, wholeNumber } from './options.js';
import { note, ProgressBar, print, printJson } from './terminal.js';
import { unusedName } from './unused-name.js';

interface CalibrateFlags {
  threads?: number;
  rounds: number;
  copies: boolean;
  out?: string;
  json?: boolean;
}

/** Below this, starting the process is a visible part of its time. */
const SHORT_RUN_SECONDS = 0.5;

export function define(command: Command, signal: AbortSignal): void {
  command
    .usage('[options] -- <command...>')
    .argument('<command...>', 'your program and its arguments; {threads} stands for the number of threads')
    .option(
      '--threads <n>',
      'the threads to run it with (default: as many as share one L3 cache)',
      wholeNumber(1, LIMITS.processors),
    )
    .option('--rounds <n>', 'how many times to run it on each set of processors', wholeNumber(2, 1000), 5)
    .option('--no-copies', 'do not run several copies of it at once; its bandwidth is then not measured')
    .option('--out <file.yaml>', 'the scenario to write; it must not exist (default: calibrated.yaml)')
    .addOption(jsonOption())
    .addHelpText(
      'after',
      examples('calibrate -- ./solver input.dat', 'calibrate --threads 4 -- xz -kc -T{threads} big.tar'),
    )
    .action((words, flags) => run(words, flags, signal));
}

async function run(command: string[], flags: CalibrateFlags, signal: AbortSignal): Promise<void> {
  requireLinux('calibrate');
  const { out = unusedName('calibrated', '.yaml') } = flags;
  const { file, folder } = newScenarioFile(out, 'calibrate');
  try {
    const calibration = await calibrate(command, flags, signal);
    const template = await machineTemplate('host', folder, measuredValues(calibration));
    file.write(scenarioText(template, folder));
    file.commit();
    if (!flags.json) return print(`${calibrationSummary(calibration)}\n\n${nextStep(out)}`);
    for (const [key, { remark }] of Object.entries(calibration.fits)) if (remark) note(`${key}: ${remark}`);
    printJson({ ...calibrationFacts(calibration), scenario: out });
  } finally {
    file.discard();
  }
}

async function calibrate(
  command: string[],
  flags: CalibrateFlags,
  signal: AbortSignal,
): Promise<Calibration> {
  const machine = await hostMachine({ poolSize: 1 });
  const { processors, processorsByPool } = machine;
  const { mostThreads } = new Cgroup();
  const { threads = Math.min(defaultThreads(machine), mostThreads) } = flags;
  if (threads > processors) {
    throw new InputError(`--threads is ${threads}, but this host offers ${plural(processors, 'processor')}`);
  }
  const quota = `the cgroup's CPU quota allows ${plural(mostThreads, 'thread')}`;
  if (threads > mostThreads) throw new InputError(`--threads is ${threads}, but ${quota}`);
  if (mostThreads < processors) note(quota);
  const spreads = spreadsOf(machine, threads);
  const crowdings = flags.copies ? crowdingsOf(machine, threads, mostThreads) : [];
  if (crowdings.length > 0) {
    note(
      `${crowdings[1].name} of the program will run at once, to measure its use of memory bandwidth. ` +
        'If they would clash over files or not fit in memory, press Ctrl-C and add --no-copies',
    );
  }
  // With nothing to compare, one run is enough to show that the command works.
  const rounds = spreads.length + crowdings.length > 1 ? flags.rounds : 1;
  const timed = await timeWithProgress(
    spreads,
    crowdings,
    { command, rounds },
    processorsByPool.flat(),
    signal,
  );
  if (rounds > 1 && meanOf(timed.spreads[0].seconds) < SHORT_RUN_SECONDS) {
    note(
      `the program ran for under ${SHORT_RUN_SECONDS} s, so its start-up dilutes the slowdown; give it more work`,
    );
  }
  return {
    command,
    threads,
    rounds,
    spreads: timed.spreads,
    crowdings: timed.failureOfCopies ? [] : timed.crowdings,
    fits: fit(timed.spreads, bandwidthOf(timed, flags)),
  };
}

async function timeWithProgress(
  spreads: Spread[],
  crowdings: Crowding[],
  program: Pick<TimingSettings, 'command' | 'rounds'>,
  processors: Processor[],
  signal: AbortSignal,
): Promise<TimedRuns> {
  const nodes = memoryNodes();
  const bar = new ProgressBar();
  const settings: TimingSettings = {
    ...program,
    binder: chooseBinder(processors, nodes, note),
    memoryNodes: nodes,
    environment: jobEnvironment(note),
    otherLoad: new OtherLoad(processors),
    onProgress: (done, total) => bar.show(done / total, `run ${done + 1} of ${total}`),
  };
  const timed = await timeRuns(spreads, crowdings, settings, signal).finally(() => bar.clear());
  const { busyCpus } = settings.otherLoad;
  if (isNotableLoad(busyCpus)) note(otherLoadText(busyCpus));
  if (timed.failureOfCopies) note(`the copies were given up: ${timed.failureOfCopies}`);
  return timed;
}

function bandwidthOf(
  { crowdings: [alone, crowded], failureOfCopies }: TimedRuns,
  flags: CalibrateFlags,
): FittedBandwidth {
  if (!flags.copies) return unknownBandwidth('not measured, because of --no-copies');
  if (failureOfCopies) return unknownBandwidth('cannot be measured: a copy failed');
  return alone
    ? fitBandwidth(alone, crowded)
    : unknownBandwidth('cannot be measured: two copies do not fit in a node');
}

function nextStep(out: string): string {
  return `Wrote ${out}. Describe your jobs in its workload, and then find the best pools:\n  numapool tune ${shellWord(out)}`;
}
