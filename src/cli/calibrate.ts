import type { Command } from 'commander';
import { chooseBinder, jobEnvironment } from '../launch/binding.js';
import { fit } from '../launch/calibrate/fit.js';
import { defaultThreads, SHARES, spreadsOf } from '../launch/calibrate/spreads.js';
import { timeSpreads } from '../launch/calibrate/time-spreads.js';
import { Cgroup } from '../launch/host/cgroup.js';
import { memoryNodes } from '../launch/host/memory-nodes.js';
import { hostMachine, requireLinux } from '../launch/layout.js';
import {
  type Calibration,
  calibrationFacts,
  calibrationSummary,
  measuredShares,
} from '../report/calibration-summary.js';
import { folderOfNewFile, OutputFile } from '../shell/files/output-file.js';
import { meanOf } from '../stats/interval.js';
import { InputError } from '../support/errors.js';
import { LIMITS } from '../support/limits.js';
import { shellWord } from '../support/shell-word.js';
import { plural } from '../support/words.js';
import { machineTemplate } from './init/machine.js';
import { scenarioText } from './init/template.js';
import { examples, jsonOption, wholeNumber } from './options.js';
import { note, ProgressBar, print, printJson } from './terminal.js';
import { unusedName } from './unused-name.js';

interface CalibrateFlags {
  threads?: number;
  rounds: number;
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
    .option('--rounds <n>', 'how many times to run it in each way', wholeNumber(2, 1000), 5)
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
  const folder = folderOfNewFile(out);
  if (/\.json$/i.test(out))
    throw new InputError(`${out}: calibrate writes YAML; give a name that ends in .yaml`);
  // Opened first, so that a long measurement is not lost to a bad name.
  const file = new OutputFile(out);
  try {
    const calibration = await calibrate(command, flags, signal);
    file.write(scenarioText(await machineTemplate('host', folder, measuredShares(calibration)), folder));
    file.commit();
    if (!flags.json) return print(`${calibrationSummary(calibration)}\n\n${nextStep(out)}`);
    for (const share of SHARES) {
      const { remark } = calibration.fits[share];
      if (remark) note(`${share}: ${remark}`);
    }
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
  // With nothing to compare, one run is enough to show that the command works.
  const rounds = spreads.length > 1 ? flags.rounds : 1;
  const nodes = memoryNodes();
  const binder = chooseBinder(processorsByPool.flat(), nodes, note);
  const bar = new ProgressBar();
  const onProgress = (done: number, total: number): void =>
    bar.show(done / total, `run ${done + 1} of ${total}`);
  const settings = {
    command,
    rounds,
    binder,
    memoryNodes: nodes,
    environment: jobEnvironment(note),
    onProgress,
  };
  const timed = await timeSpreads(spreads, settings, signal).finally(() => bar.clear());
  if (rounds > 1 && meanOf(timed[0].seconds) < SHORT_RUN_SECONDS) {
    note(
      `the program ran for under ${SHORT_RUN_SECONDS} s, so its start-up dilutes the slowdown; give it more work`,
    );
  }
  return { command, threads, rounds, spreads: timed, fits: fit(timed) };
}

function nextStep(out: string): string {
  return `Wrote ${out}. Describe your jobs in its workload, and then find the best pools:\n  numapool tune ${shellWord(out)}`;
}
