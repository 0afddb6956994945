import { once } from 'node:events';
import { type Command, InvalidArgumentError } from 'commander';
import { stringify } from 'yaml';
import type { ScenarioDocument } from '../core/scenario/document.js';
import { RunError } from '../core/support/errors.js';
import { shellWord } from '../core/support/shell-word.js';
import { allOf, plural, printable } from '../core/support/words.js';
import { isNumaBalancingOn } from '../launch/host/numa-balancing.js';
import { JobFile } from '../launch/job-file.js';
import { requireLinux } from '../launch/layout.js';
import type { JobDefaults } from '../launch/pending-jobs.js';
import { type Arm, baselineArm, hostArms, scenarioArms } from '../launch/trial/arms.js';
import { gainsOf, type TrialMetric, verdictOf, winnerOf } from '../launch/trial/gains.js';
import { StoredLines } from '../launch/trial/stored-lines.js';
import { type TrialReporter, TrialRounds } from '../launch/trial/trial-rounds.js';
import { backgroundText, failureText } from '../report/launch-summary.js';
import { type TrialResult, trialSummary, verdictText } from '../report/trial-summary.js';
import type { OutputFile } from '../shell/files/output-file.js';
import { LaunchDisplay } from './launch-display.js';
import { jobListWords, withJobList } from './launch-options.js';
import { newScenarioFile } from './new-scenario-file.js';
import { collect, examples, jsonOption, wholeNumber } from './options.js';
import { documentFrom } from './scenario-argument.js';
import { formatDuration, note, print, printJson, printMessage, warn } from './terminal.js';

interface TrialFlags extends JobDefaults {
  shell?: string;
  scenario?: string[];
  rounds: number;
  metric?: TrialMetric;
  out?: string;
  json?: boolean;
}

export function define(command: Command, signal: AbortSignal): void {
  withJobList(command)
    .option(
      '--scenario <file>',
      'a scenario whose pools are to be tried; repeat it for several (default: a pool for each node, socket or L3 cache)',
      collect,
    )
    .option('--rounds <n>', 'how many rounds to measure, after one round of warm-up', wholeNumber(1, 1000), 5)
    .option(
      '--metric <name>',
      'what to compare: "makespan", the time for the whole list, or "mean", the mean response time (default: makespan if the jobs arrive together)',
      parseMetric,
    )
    .option('--out <file.yaml>', "write the winner's scenario; the file must not exist")
    .addOption(jsonOption())
    .addHelpText(
      'after',
      '\nThe list is as for launch. Every command runs many times, so it must be safe to repeat.',
    )
    .addHelpText(
      'after',
      examples('trial jobs.txt --threads 8 --out best.yaml', 'trial jobs.txt --scenario tuned/tuned.yaml'),
    )
    .action((jobs, flags) => run(jobs, flags, signal));
}

function parseMetric(text: string): TrialMetric {
  if (/^makespan$/i.test(text)) return 'makespan';
  if (/^mean([-_ ]?response([-_ ]?time)?)?$/i.test(text)) return 'meanResponseTime';
  throw new InvalidArgumentError('Expected makespan or mean.');
}

async function run(jobs: string, flags: TrialFlags, signal: AbortSignal): Promise<void> {
  requireLinux('trial');
  const source = new JobFile(jobs);
  const file = flags.out === undefined ? undefined : newScenarioFile(flags.out, 'trial').file;
  try {
    const rivals = await rivalsOf(flags.scenario);
    const list = await StoredLines.read(source, signal);
    const { metric = list.arriveTogether ? 'makespan' : 'meanResponseTime' } = flags;
    if (rivals.length === 0) return reportOneLayout(resultOf(metric), flags);

    const arms = [await baselineArm(rivals), ...rivals];
    const reporter = reporterOf(list, flags.rounds, signal);
    const { threads, memory, timeout, shell } = flags;
    const trial = new TrialRounds(list, arms, { threads, memory, timeout, shell }, reporter);
    announce(list, arms, flags, reporter);
    await trial.check(signal);
    const running = trial.run(flags.rounds, signal);
    // After Ctrl-C the report comes at once, since ending the jobs may take all the time that is left.
    await Promise.race([running, once(signal, 'abort')]).catch((error) => {
      // A failure is thrown below, once the finished rounds have been reported.
      if (trial.timed[0].rounds.length === 0) throw error;
    });
    try {
      report(resultOf(metric, trial), rivals, jobs, flags, file);
    } finally {
      await running;
    }
  } finally {
    file?.discard();
  }
}

async function rivalsOf(files: string[] | undefined): Promise<Arm[]> {
  if (!files) return hostArms();
  const documents: ScenarioDocument[] = [];
  for (const file of files) documents.push(await documentFrom(file));
  return scenarioArms(documents);
}

function announce(list: StoredLines, arms: Arm[], flags: TrialFlags, reporter: TrialReporter): void {
  const { rounds, threads, metric } = flags;
  note(
    `every command will run ${plural((rounds + 1) * arms.length, 'time')}, so it must be safe to repeat: ` +
      `${plural(list.lines.length, 'job')} under ${allOf(arms.map(({ name }) => name))}, ` +
      `for ${plural(rounds, 'round')} after one that is not counted`,
  );
  if (rounds < 2) note('one round gives no interval, so no winner can be named');
  if (threads === undefined && list.lines.every(({ parallelism }) => parallelism === undefined)) {
    note('each job is given 1 thread; if the jobs can use more, add --threads');
  }
  if (!list.arriveTogether && !metric)
    note('the jobs arrive over time, so the gain is in mean response time');
  for (const { name, layout } of arms.slice(1)) {
    for (const text of layout.notes) reporter.note(text.startsWith(name) ? text : `${name}: ${text}`);
    for (const warning of layout.warnings) reporter.warn(warning);
  }
}

/** Every launch of the list has the same things to say, and each is said once. */
function reporterOf({ name }: StoredLines, rounds: number, signal: AbortSignal): TrialReporter {
  const display = new LaunchDisplay(name, signal);
  const said = new Set<string>();
  const isNew = (text: string): boolean => said.size < said.add(text).size;
  return {
    note: (text) => isNew(text) && display.note(text),
    warn: (warning) => isNew(warning.message) && display.warn(warning),
    onBackground: (job) => isNew('background') && display.note(backgroundText(job, name, true)),
    print: (_stream, bytes) => display.print('stderr', bytes),
    onRun(arm, round) {
      printMessage(
        `progress: ${round === 0 ? 'uncounted round' : `round ${round} of ${rounds}`}, ${arm.name}`,
      );
    },
    onRoundEnd(round, seconds) {
      if (round > 0) return;
      note(
        `that round took ${formatDuration(seconds)}, so the rest will take about ${formatDuration(rounds * seconds)}`,
      );
    },
    failureOf(job, arm) {
      display.stop();
      return new RunError(`the trial stopped under ${arm.name}: ${failureText(job, name)}`);
    },
  };
}

function resultOf(metric: TrialMetric, trial?: TrialRounds): TrialResult {
  const rounds = trial?.timed[0].rounds.length ?? 0;
  const arms = trial && rounds > 0 ? gainsOf(trial.timed, metric) : [];
  return {
    metric,
    rounds,
    arms,
    verdict: verdictOf(arms),
    winner: winnerOf(arms)?.name ?? null,
    otherLoad: trial?.otherLoad.busyCpus ?? null,
    numaBalancing: isNumaBalancingOn(),
    warnings: trial?.skippedWork.warnings ?? [],
  };
}

function reportOneLayout(result: TrialResult, { json }: TrialFlags): void {
  (json ? note : print)(
    'This host has only one layout: its nodes, sockets and caches do not divide it.\n' +
      'Nothing was run, and pools are unlikely to help. To try some anyway, give\n' +
      '--scenario a file that lists their sizes, such as "system: { pools: [4, 4] }".',
  );
  if (json) printJson({ ...result, scenario: null });
}

function report(
  result: TrialResult,
  rivals: Arm[],
  jobs: string,
  flags: TrialFlags,
  file?: OutputFile,
): void {
  const winner = rivals.find(({ name }) => name === result.winner);
  warn(result.warnings);
  if (flags.json) printJson({ ...result, scenario: (winner && file?.path) ?? null });
  else print(trialSummary(result));
  if (!winner && file) note(`${file.path} was not written, since no layout won`);
  if (!winner) return;

  const scenario = stringify(winner.document.data);
  file?.write(`# From numapool trial. ${printable(verdictText(result)).replaceAll('\n', ' ')}\n${scenario}`);
  file?.commit();
  if (flags.json) return;
  const path = file?.path ?? (flags.scenario && winner.document.source.origin);
  const words = [jobs, '--scenario', path ?? 'best.yaml', ...jobListWords(flags)];
  // The rounds need not be repeated for want of --out.
  const saving = path ? '' : `\nSave this as best.yaml:\n${scenario.trimEnd().replace(/^/gm, '  ')}\n`;
  print(`${saving}\nRun your jobs in those pools with:\n  numapool launch ${words.map(shellWord).join(' ')}`);
}
