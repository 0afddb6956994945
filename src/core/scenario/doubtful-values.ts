/** Values that are valid, but that seldom mean what they were meant to. */
import { isPercentage } from '../schema/fields.js';
import type { Scenario } from '../schema/scenario.js';
import type { Warning } from '../support/warning.js';
import { plural, quote } from '../support/words.js';
import { type KeyPath, keyOf, type ScenarioDocument, valueAt } from './document.js';
import { alternativesOf, type JsonSchema, propertiesOf, scenarioJsonSchema } from './json-schema.js';

const MOST_SHOWN = 3;

/** Besides times and whole numbers, these are amounts and not fractions. */
const AMOUNTS = ['bandwidth', 'meanParallelism'];

/** A long job list may make one slip in every job. */
export function doubtsAbout<Found>(found: readonly Found[], describe: (each: Found) => string): Warning[] {
  const messages = found.slice(0, MOST_SHOWN).map(describe);
  const rest = found.length - MOST_SHOWN;
  if (rest > 0) messages[MOST_SHOWN - 1] += ` (and likewise in ${plural(rest, 'more place')})`;
  return messages.map((message) => ({ code: 'doubtful-value', message }));
}

/** `spread: 20%` is 0.2, like any percentage, and not a fifth of a thread's work. */
export function misplacedPercentages(scenario: Scenario, document: ScenarioDocument): Warning[] {
  const isNumber = (path: KeyPath): boolean => typeof valueAt(scenario, path) === 'number';
  const misplaced = percentagesIn(document.data, []).filter(isNumber).filter(isAmount);
  return doubtsAbout(
    misplaced,
    (path) =>
      `${document.locate(path)}: ${keyOf(path)}: ${quote(String(valueAt(document.data, path)))} is read as ` +
      `${valueAt(scenario, path)}, and not as a part of anything; write the amount itself`,
  );
}

/** A sweep's values are judged at its points. */
function percentagesIn(node: unknown, path: KeyPath, found: KeyPath[] = []): KeyPath[] {
  if (isPercentage(node)) found.push(path);
  if (typeof node !== 'object' || node === null || path[0] === 'sweep') return found;
  for (const [key, value] of Array.isArray(node) ? node.entries() : Object.entries(node)) {
    if (typeof value !== 'number') percentagesIn(value, [...path, key], found);
  }
  return found;
}

let root: JsonSchema | undefined;

function isAmount(path: KeyPath): boolean {
  // The usual percentage is answered at once, since the schema takes a while to build.
  if (path.at(-1) === 'load') return false;
  root ??= scenarioJsonSchema();
  const names = path.filter((part) => typeof part === 'string');
  const schema = names.reduce((parent, name) => propertiesOf(parent)[name] ?? {}, root);
  return AMOUNTS.includes(names.at(-1) ?? '') || isTimeOrWhole(schema);
}

function isTimeOrWhole(schema: JsonSchema): boolean {
  return Boolean(schema.isTime) || schema.type === 'integer' || alternativesOf(schema).some(isTimeOrWhole);
}
