/** Writes what a user takes away from tuning, besides the HTML report. */
import { chmodSync, copyFileSync, existsSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { Document, isScalar, visit } from 'yaml';
import { isStream } from '../shell/files/destination.js';
import { makeFolder } from '../shell/files/make-folder.js';
import { writeAtomically } from '../shell/files/output-file.js';
import type { Recommendation, TuneOutcome } from '../study/tune/types.js';
import { applyFiles } from './apply/apply-files.js';
import { SCRIPT_NAME } from './apply/cgroup-script.js';
import { SLICE_NAMES } from './apply/slices.js';
import { writeSweepFiles } from './sweep-files.js';
import { poolRows } from './tune-report/tables.js';

/** Gives the new names of the files that were in the way, which the user may have edited. */
export function writeTuneFiles(
  { stages, recommended, plan, customPolicy, searched }: TuneOutcome,
  folder: string,
): string[] {
  for (const [stage, outcome] of Object.entries(stages)) writeSweepFiles(outcome, join(folder, stage));
  if (!recommended) return [];

  const apply = join(folder, 'apply');
  makeFolder(apply);
  const files = new Map([
    [join(folder, 'tuned.yaml'), scenarioText(recommended, searched.isEarlierSearch)],
    [join(folder, 'pools.txt'), poolList(recommended)],
    ...Object.entries(applyFiles(plan, customPolicy !== undefined)).map(
      ([name, text]) => [join(apply, name), text] as const,
    ),
  ]);
  const slices = readdirSync(apply).flatMap((name) => (SLICE_NAMES.test(name) ? join(apply, name) : []));
  const kept = [...new Set([...files.keys(), ...slices])]
    .filter((file) => existsSync(file) && !isStream(file) && readFileSync(file, 'utf8') !== files.get(file))
    .map((file) => setAside(file, files.has(file)));
  const script = join(apply, SCRIPT_NAME);
  const isScriptNew = !existsSync(script);
  for (const [file, text] of files) writeAtomically(file, text);
  if (isScriptNew) chmodSync(script, 0o755);
  return kept;
}

/** A list of plain values, and an item such as a job, takes one line. An earlier release's file stays as it was. */
function scenarioText({ scenario }: Recommendation, isEarlierSearch: boolean): string {
  const document = new Document(scenario, { aliasDuplicateObjects: false });
  if (isEarlierSearch) return document.toString();
  visit(document, {
    Seq(_, list) {
      list.flow = list.items.every(isScalar);
    },
    Map(key, mapping) {
      mapping.flow = typeof key === 'number';
    },
  });
  return document.toString({ lineWidth: 0 });
}

/** A file that is to be replaced is copied, so that it keeps its mode and its links. */
function setAside(file: string, isReplaced: boolean): string {
  let name = `${file}.old`;
  while (existsSync(name)) name += '.old';
  (isReplaced ? copyFileSync : renameSync)(file, name);
  return name;
}

/** Scripts read this, so a line is never wrapped, however long. */
function poolList(recommended: Recommendation): string {
  const rows = poolRows(recommended);
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const line = (row: string[]): string => row.map((cell, column) => cell.padEnd(widths[column])).join('  ');
  return rows.map((row) => `${line(row).trimEnd()}\n`).join('');
}
