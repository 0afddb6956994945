import { join } from 'node:path';
import type { Command } from 'commander';
import { RunError } from '../core/support/errors.js';
import type { Warning } from '../core/support/warning.js';
import { formatNumber, plural } from '../core/support/words.js';
import { claimSummary } from '../report/paper-report/claim-text.js';
import { lettersIn } from '../report/paper-report/letters.js';
import { writeSweepFiles } from '../report/sweep-files.js';
import { sweepFailures } from '../report/sweep-summary.js';
import { reproduce } from '../study/reproduce/reproduce.js';
import type { PaperSweeps } from '../study/reproduce/types.js';
import { examples, jsonOption, workersOption } from './options.js';
import { note, ProgressBar, print, printJson, warn } from './terminal.js';

interface ReproduceFlags {
  out: string;
  quick?: boolean;
  workers?: number;
  json?: boolean;
}

export function define(command: Command, signal: AbortSignal): void {
  command
    .requiredOption('--out <dir>', 'the folder for the results; a run that was stopped resumes from it')
    .option(
      '--quick',
      'run the same experiments with about a twentieth of the jobs, which gives rougher verdicts',
    )
    .addOption(workersOption('how many runs to do at once (default: one for each core)'))
    .addOption(jsonOption())
    .addHelpText('after', examples('reproduce --out paper', 'reproduce --out paper-quick --quick'))
    .action((flags) => reproducePaper(flags, signal));
}

async function reproducePaper({ json, ...options }: ReproduceFlags, signal: AbortSignal): Promise<void> {
  const { out } = options;
  const bar = new ProgressBar();
  const reproduction = await reproduce({
    ...options,
    signal,
    onNote: note,
    onProgress: ({ done, total }) =>
      bar.show(done / total, `${formatNumber(done)} of ${plural(total, 'run')}`),
  }).finally(() => bar.clear());
  const { sweeps, claims, isQuick } = reproduction;

  const { writeSweepReport } = await import('../report/sweep-report.js');
  const { writePaperReport } = await import('../report/paper-report.js');
  for (const [experiment, outcome] of Object.entries(sweeps)) {
    writeSweepFiles(outcome, join(out, experiment));
    const letters = lettersIn(outcome.axes.flatMap(({ values }) => values).join(' '));
    await writeSweepReport(outcome, join(out, experiment), letters);
  }
  writePaperReport(reproduction, out);

  const warnings = warningsOf(sweeps);
  warn(warnings);
  if (json) printJson({ formatVersion: 1, isQuick, claims, warnings });
  else
    print(
      `${claimSummary(reproduction)}\n\nIn ${out}: report.html, claims.csv, the charts and each experiment's results`,
    );
  const failures = Object.entries(sweeps).flatMap(([experiment, outcome]) => {
    const failure = sweepFailures(outcome);
    return failure ? `${experiment}: ${failure}` : [];
  });
  if (failures.length > 0) throw new RunError(failures.join('\n'));
}

/** One line for each code. The experiments' own pages have the causes. */
function warningsOf(sweeps: PaperSweeps): Warning[] {
  const points = Object.values(sweeps).flatMap((outcome) => outcome.points);
  const codes = points.flatMap(({ warnings }) => [...new Set(warnings.map(({ code }) => code))]);
  return [...new Set(codes)].map((code) => {
    const count = formatNumber(codes.filter((each) => each === code).length);
    const message = `at ${count} of ${plural(points.length, 'point')}; each experiment's report.html gives the cause`;
    return { code, message };
  });
}
