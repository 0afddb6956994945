import type { ScenarioDocument } from '../core/scenario/document.js';
import { longRunNote } from '../core/scenario/long-run.js';
import { type Plan, planOf } from '../core/scenario/plan.js';
import { parseSetting } from '../core/scenario/read.js';
import { readDocument } from '../shell/scenarios.js';
import { note } from './terminal.js';

/** The scenario file of a command line, with its `--set` values applied. */
export async function documentFrom(file: string, set: readonly string[] = []): Promise<ScenarioDocument> {
  return (await readDocument(file, note)).with(set.map(parseSetting));
}

export async function planFrom(file: string, set?: readonly string[]): Promise<Plan> {
  const plan = await planOf(await documentFrom(file, set));
  printNotes(plan);
  return plan;
}

/** Says how the scenario was understood, and whether running it will take long. */
export function printNotes(plan: Plan): void {
  for (const text of [...plan.notes, longRunNote(plan)]) if (text !== undefined) note(text);
}
