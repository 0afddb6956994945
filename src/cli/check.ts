import type { Command } from 'commander';
import { type ScenarioDocument, type Setting, valueAt } from '../core/scenario/document.js';
import { type Plan, planOf } from '../core/scenario/plan.js';
import { parseSetting } from '../core/scenario/read.js';
import { InputError } from '../core/support/errors.js';
import type { Warning } from '../core/support/warning.js';
import { plural } from '../core/support/words.js';
import { checkFacts, checkSummary } from '../report/check-summary.js';
import { receiveSignals } from '../shell/interruptibly.js';
import { planOfData, readDocument } from '../shell/scenarios.js';
import { examples, fileArgument, jsonOption, setOption } from './options.js';
import { printNotes } from './scenario-argument.js';
import { note, print, printJson, warn } from './terminal.js';

interface CheckFlags {
  set?: string[];
  json?: boolean;
}

export function define(command: Command, signal: AbortSignal): void {
  command
    .addArgument(fileArgument())
    .addOption(setOption())
    .addOption(jsonOption())
    .addHelpText(
      'after',
      examples('init', 'check scenario.yaml', 'check scenario.yaml --set workload.load=80% --json'),
    )
    .action((file, flags) => check(file, flags, signal));
}

async function check(file: string, flags: CheckFlags, signal: AbortSignal): Promise<void> {
  const asWritten = await readDocument(file, note);
  const settings = (flags.set ?? []).map(parseSetting);
  const document = asWritten.with(settings);
  const isSweep = valueAt(document.data, ['sweep']) !== undefined;
  const plan = isSweep ? await planOfSweep(asWritten, settings, signal) : await planOf(document);
  await receiveSignals();
  printNotes(plan);
  warn(plan.warnings);
  if (flags.json) printJson(checkFacts(plan));
  else print(checkSummary(plan));
}

/** Checks every point. The rest of the file need not be a scenario without them, and then the first stands in. */
async function planOfSweep(
  document: ScenarioDocument,
  settings: Setting[],
  signal: AbortSignal,
): Promise<Plan> {
  const { gridOf } = await import('../study/sweep/grid.js');
  const { withPinned } = await import('../study/sweep/axes.js');
  const { describePoint } = await import('../study/sweep/groups.js');
  const { axes, points, warnings } = await gridOf(withPinned(document, settings), { signal });
  const base = await planOf(document.with(settings)).catch((error) => {
    if (!(error instanceof InputError)) throw error;
  });
  const plan = base ?? (await planOfData(points[0].scenario, document.source.origin));
  const described = base ? 'the scenario that they vary' : 'the first';
  plan.notes.push(`the sweep has ${plural(points.length, 'point')}, all valid; this describes ${described}`);
  // A large grid may repeat one kind of warning at every point, each time with other numbers.
  const kindOf = ({ code, message }: Warning): string => (code === 'doubtful-value' ? message : code);
  const byKind = new Map(
    points.flatMap((point) => point.warnings.map((warning) => [kindOf(warning), { point, warning }])),
  );
  const ofPoints = [...byKind.values()].map(({ point, warning }) =>
    points.every((other) => other.warnings.some(({ message }) => message === warning.message))
      ? warning
      : { ...warning, message: `at ${describePoint(point, axes)}: ${warning.message}` },
  );
  return { ...plan, warnings: [...warnings, ...ofPoints] };
}
