import type { ScenarioDocument } from '../scenario/document.js';
import { type Plan, planOf } from '../scenario/plan.js';
import { parseSetting, readDocument } from '../scenario/read.js';
import { note } from './terminal.js';

/** The scenario file of a command line, with its `--set` values applied. */
export async function documentFrom(file: string, set: readonly string[] = []): Promise<ScenarioDocument> {
  return (await readDocument(file)).with(set.map(parseSetting));
}

export async function planFrom(file: string, set?: readonly string[]): Promise<Plan> {
  const plan = await planOf(await documentFrom(file, set));
  for (const text of plan.notes) note(text);
  return plan;
}
