import type { Setting } from '../core/scenario/document.js';
import { planOf } from '../core/scenario/plan.js';
import type { Scenario } from '../core/schema/scenario.js';
import type { Warning } from '../core/support/warning.js';
import { readDocument } from '../shell/scenarios.js';
import { unknownOptions } from './unknown-options.js';

export interface LoadOptions {
  /** Values that replace the file's, by key: `{ 'workload.load': 0.8 }`. Null removes a key. */
  set?: Record<string, unknown>;
}

/** A loaded scenario has every key, and no longer shows what its file set in vain or typed doubtfully. */
export const ignoredInFile = new WeakMap<object, Warning[]>();

/** Reads and checks a scenario file. Rejects with an InputError that names the line and the cause. */
export async function loadScenario(file: string, { set, ...unknown }: LoadOptions = {}): Promise<Scenario> {
  // A scenario has no place for warnings.
  for (const { code, message } of unknownOptions(unknown, ['set'])) {
    process.emitWarning(message, { type: 'NumapoolWarning', code });
  }
  const { scenario, warnings } = await planOf((await readDocument(file)).with(settingsOf(set)));
  ignoredInFile.set(
    scenario,
    warnings.filter(({ code }) => code === 'ignored-key' || code === 'doubtful-value'),
  );
  return scenario;
}

export function settingsOf(set: LoadOptions['set'] = {}): Setting[] {
  return Object.entries(set).map(([key, value]) => ({ key, value, origin: 'set', directory: process.cwd() }));
}
