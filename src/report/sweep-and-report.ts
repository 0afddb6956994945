import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { ScenarioDocument } from '../core/scenario/document.js';
import { inputFilesOf } from '../core/scenario/input-files.js';
import { moduleFilesOf } from '../shell/files/module-files.js';
import { protectFiles } from '../shell/files/protect-files.js';
import { type PolicyFile, readPolicyFile } from '../study/sweep/policy-file.js';
import { runSweep, type SweepOptions } from '../study/sweep/run-sweep.js';
import { SWEEP_FILES } from '../study/sweep/sweep-folder.js';
import type { SweepOutcome } from '../study/sweep/types.js';
import { SCENARIO_FILE, writeSweepFiles, writeSweepTables } from './sweep-files.js';

interface Options extends Omit<SweepOptions, 'policies'> {
  out: string;
  /** The scenario's file, if it came from one. */
  file?: string;
  policyFiles?: readonly string[];
}

/** All that the `sweep` command and the library's `sweep` do, short of printing. */
export async function sweepAndReport(
  document: ScenarioDocument,
  { file, policyFiles = [], ...options }: Options,
): Promise<SweepOutcome> {
  const { out } = options;
  const policies: PolicyFile[] = [];
  for (const path of policyFiles) policies.push(await readPolicyFile(path));
  const outcome = await runSweep(document, { ...options, policies });

  // A folder can be resumed or grown from its own scenario.yaml, which is then the user's and is left as it is.
  const keepsScenario = file !== undefined && inodeOf(file) === inodeOf(join(out, SCENARIO_FILE));
  const outputs = readdirSync(out).filter(
    (name) => SWEEP_FILES.test(name) && !(keepsScenario && name === SCENARIO_FILE),
  );
  protectFiles(
    [
      file,
      ...policyFiles.flatMap(moduleFilesOf),
      ...new Set(outcome.points.flatMap(({ scenario }) => inputFilesOf(scenario))),
    ],
    outputs.map((name) => join(out, name)),
  );
  (keepsScenario ? writeSweepTables : writeSweepFiles)(outcome, out);
  await (await import('./sweep-report.js')).writeSweepReport(outcome, out);
  return outcome;
}

function inodeOf(path: string): string {
  const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
  return stats ? `${stats.dev}:${stats.ino}` : path;
}
