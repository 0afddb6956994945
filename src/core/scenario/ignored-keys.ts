/** Finds the keys that a scenario sets in vain, by the table in key-relevance.ts. */

import { scenarioSchema } from '../schema/scenario.js';
import type { Warning } from '../support/warning.js';
import { allOf } from '../support/words.js';
import { pathOf, type ScenarioDocument, valueAt } from './document.js';
import { KEY_RELEVANCE, type Setup } from './key-relevance.js';

/** A key that has no effect on a run. */
export interface IgnoredKey {
  key: string;
  /** Follows the words "has no effect". */
  reason: string;
  /** The user gave it, and so expects an effect. */
  isSet: boolean;
}

/** The origin of a setting that an older study folder supplies, and that the user never wrote. */
export const STORED_DEFAULT = "the folder's stored default";

let defaults: unknown;

export function ignoredKeysOf(setup: Setup, document: ScenarioDocument): IgnoredKey[] {
  const isOwnText = !isResolved(document.data);
  return Object.entries(KEY_RELEVANCE).flatMap(([key, cases]) => {
    const found = cases.find(({ holds }) => holds(setup));
    if (!found) return [];
    const settings = document.settings.filter((setting) => overlap(setting.key, key));
    const isUsers =
      settings.length > 0 ? settings.some(({ origin }) => origin !== STORED_DEFAULT) : isOwnText;
    const isWritten = isUsers && valuesAt(document.data, key).length > 0;
    const isSet = isWritten && !(found.isIncidental && asksForNothing(setup, key));
    return { key, reason: found.reason, isSet };
  });
}

/** Warns of the keys that were set and are ignored in every one of these runs. Keys with one reason share a warning. */
export function ignoredEverywhere(runs: readonly (readonly IgnoredKey[])[]): Warning[] {
  const keysByReason = new Map<string, string[]>();
  for (const { key } of runs[0] ?? []) {
    const entries = runs.map((ignored) => ignored.find((entry) => entry.key === key));
    if (entries.includes(undefined) || !entries.some((entry) => entry?.isSet)) continue;
    const reason = [...new Set(entries.map((entry) => entry?.reason))].join(', or ');
    keysByReason.set(reason, [...(keysByReason.get(reason) ?? []), key]);
  }
  return [...keysByReason].map(([reason, keys]) => ({
    code: 'ignored-key',
    message: `${allOf(keys)} ${keys.length > 1 ? 'have' : 'has'} no effect ${reason}`,
  }));
}

/** Only a scenario that numapool wrote out gives the parameters of every mechanism, since they exclude each other. */
export function isResolved(data: unknown): boolean {
  return ['perProcessor', 'gang', 'processControl', 'resizing'].every((key) =>
    valueAt(data, ['policy', key]),
  );
}

function overlap(one: string, other: string): boolean {
  const [path, otherPath] = [one, other.replace('[]', '')].map((key) =>
    pathOf(key).filter((part) => typeof part === 'string'),
  );
  return path.every((part, depth) => (otherPath[depth] ?? part) === part);
}

/** `workload.classes[].share` names a key of every item of a list. */
function valuesAt(data: unknown, key: string): unknown[] {
  const [head, itemKey] = key.split('[].');
  const value = valueAt(data, pathOf(head));
  const values = itemKey && Array.isArray(value) ? value.map((item) => valueAt(item, [itemKey])) : [value];
  return values.filter((found) => found !== undefined && found !== null);
}

function asksForNothing({ scenario }: Setup, key: string): boolean {
  defaults ??= scenarioSchema.parse({});
  return [0, 'none', ...valuesAt(defaults, key)].includes(valuesAt(scenario, key)[0]);
}
