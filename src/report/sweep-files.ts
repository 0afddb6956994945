import { join } from 'node:path';
import { stringify } from 'yaml';
import { writeAtomically } from '../shell/files/output-file.js';
import type { SweepOutcome } from '../study/sweep/types.js';
import { resultsCsv, summaryCsv } from './sweep-csv.js';

export const SCENARIO_FILE = 'scenario.yaml';

export function writeSweepTables(outcome: SweepOutcome, folder: string): void {
  writeAtomically(join(folder, 'results.csv'), resultsCsv(outcome));
  writeAtomically(join(folder, 'summary.csv'), summaryCsv(outcome));
}

/** Writes the tables and the resolved scenario. */
export function writeSweepFiles(outcome: SweepOutcome, folder: string): void {
  writeSweepTables(outcome, folder);
  writeAtomically(join(folder, SCENARIO_FILE), stringify(outcome.resolved, { aliasDuplicateObjects: false }));
}
