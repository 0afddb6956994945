import { existsSync, readdirSync, statSync } from 'node:fs';
import { join, parse } from 'node:path';
import type { Command } from 'commander';
import { inputFilesOf } from '../core/scenario/input-files.js';
import { eitherOf, formatNumber, plural } from '../core/support/words.js';
import { writeTuneFiles } from '../report/tune-files.js';
import { SCREEN_LINES, tuneMessages, tuneSummary } from '../report/tune-summary.js';
import { moduleFilesOf } from '../shell/files/module-files.js';
import { protectFiles } from '../shell/files/protect-files.js';
import { METRIC_NAMES, metricNamed } from '../study/sweep/metrics.js';
import { readPolicyFile } from '../study/sweep/policy-file.js';
import { problemFor } from '../study/tune/problem.js';
import { TUNE_FILES, tune } from '../study/tune/tune.js';
import { examples, fileArgument, jsonOption, setOption, workersOption } from './options.js';
import { documentFrom } from './scenario-argument.js';
import { note, ProgressBar, print, printJson, printMessage } from './terminal.js';
import { unusedName } from './unused-name.js';

interface TuneFlags {
  out?: string;
  set?: string[];
  policy?: string;
  metric?: string;
  workers?: number;
  json?: boolean;
}

export function define(command: Command, signal: AbortSignal): void {
  command
    .addArgument(fileArgument())
    .option('--out <dir>', 'the folder to write to, or to resume from (default: a new one, FILE-tuned)')
    .addOption(setOption())
    .option('--policy <file>', 'a JavaScript module with your own placement rules, used in every run')
    .option(
      '--metric <name>',
      `what to rank by: ${eitherOf(METRIC_NAMES)} (default: mean, or makespan if the jobs arrive together)`,
    )
    .addOption(workersOption('how many runs to do at once (default: one for each core)'))
    .addOption(jsonOption())
    .addHelpText(
      'after',
      examples(
        'init machine.yaml --machine host',
        'tune machine.yaml --out tuned',
        'tune machine.yaml --set overheads.memoryShare=0.05',
      ),
    )
    .action((file, flags) => run(file, flags, signal));
}

async function run(file: string, flags: TuneFlags, signal: AbortSignal): Promise<void> {
  const { out = unusedName(`${parse(file).name}-tuned`), workers } = flags;
  const metric = flags.metric === undefined ? undefined : metricNamed(flags.metric);
  const problem = await problemFor(await documentFrom(file, flags.set), out);
  const policy = flags.policy === undefined ? undefined : await readPolicyFile(flags.policy);
  protectFiles(
    [file, ...moduleFilesOf(flags.policy), ...inputFilesOf(problem.plan.scenario)],
    outputsIn(out),
  );
  if (flags.out === undefined) note(`writing to ${out}; --out resumes it after a stop`);

  const bar = new ProgressBar();
  const outcome = await tune(problem, {
    out,
    policy,
    metric,
    workers,
    signal,
    onNote(text) {
      bar.clear();
      note(text);
    },
    onProgress: ({ stage, done, total, fraction }) =>
      bar.show(fraction, `${stage}: ${formatNumber(done)} of ${plural(total, 'run')}`),
  }).finally(() => bar.clear());
  const kept = writeTuneFiles(outcome, out);
  if (kept.length > 0) note(`kept ${plural(kept.length, 'earlier file')}, with .old added to the name`);
  (await import('../report/tune-report.js')).writeTuneReport(outcome, out);

  const summary = tuneSummary(outcome, out, flags.policy);
  const room = SCREEN_LINES - summary.split('\n').length - Number(flags.out === undefined || kept.length > 0);
  for (const message of tuneMessages(outcome, flags.json ? Infinity : room)) printMessage(message);
  const { stages: _stages, standings: _standings, plan: _plan, ...result } = outcome;
  if (flags.json) printJson({ ...result, folder: out });
  else print(summary);
}

/** The files of an earlier run in the folder, which this one may replace. */
function outputsIn(folder: string): string[] {
  const isFolder = (path: string): boolean => existsSync(path) && statSync(path).isDirectory();
  const names = isFolder(folder) ? readdirSync(folder).filter((name) => TUNE_FILES.test(name)) : [];
  return names
    .map((name) => join(folder, name))
    .flatMap((path) => (isFolder(path) ? readdirSync(path).map((name) => join(path, name)) : path));
}
