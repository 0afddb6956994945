/** Reads a sweep block into axes, each a list of choices that know where they were written. */
import * as z from 'zod';
import {
  type KeyPath,
  keyOf,
  pathOf,
  type ScenarioDocument,
  type Setting,
  valueAt,
} from '../../core/scenario/document.js';
import { problemsOf, reject } from '../../core/scenario/explain.js';
import { type SweepSettings, sweepSchema } from '../../core/schema/sweep.js';
import { likelyWord } from '../../core/support/likely-word.js';
import type { Warning } from '../../core/support/warning.js';
import { formatNumber } from '../../core/support/words.js';
import type { PolicyFile } from './policy-file.js';
import { BUILT_IN_POLICY, POLICY_KEY, VARIANT_KEY } from './types.js';

const MOST_POINTS = 10_000;
/** No scenario key has more parts, and a YAML alias can make a mapping that holds itself. */
const DEEPEST_KEY = 5;
const SETTING_KEYS = ['until', 'compare', 'chart'];
const RESERVED_KEYS = ['variants', ...SETTING_KEYS];
const EXAMPLE = 'sweep: {system.poolSize: [10, 30]}';

export interface Choice {
  /** The value as written, or the name of the variant or the policy. */
  label: unknown;
  settings: Setting[];
  policy?: PolicyFile;
}

export interface Axis {
  key: string;
  choices: Choice[];
}

/** A dotted key with its value, and its place in the document. */
interface Entry {
  key: string;
  value: unknown;
  path: KeyPath;
}

/** The user's policies make one more axis, the last. */
export function readAxes(
  document: ScenarioDocument,
  policies: Choice[],
): { axes: Axis[]; settings: SweepSettings; warnings: Warning[] } {
  const block = valueAt(document.data, ['sweep']) ?? (policies.length > 0 ? {} : undefined);
  if (block === undefined) refuse(document, ['sweep'], `is required, as in "${EXAMPLE}"`);
  const parsed = z.object({ sweep: sweepSchema }).safeParse({ sweep: block });
  if (!parsed.success) throw reject(document, problemsOf(parsed.error.issues, document.data));
  const { until, compare, chart } = parsed.data.sweep;

  const written = sweptEntries(block as object);
  const entries = prevailing(document, written);
  const points = entries.reduce(
    (product, entry) => product * countChoices(document, entry),
    1 + policies.length,
  );
  if (points > MOST_POINTS) {
    const count = points < 1e15 ? formatNumber(points) : points.toPrecision(2);
    refuse(document, ['sweep'], `makes ${count} points; the limit is ${formatNumber(MOST_POINTS)}`);
  }
  const sweptKeys = entries.map(({ key }) => key);
  const axes = entries.map((entry) =>
    entry.key === 'variants' ? variantAxis(document, entry, sweptKeys) : keyAxis(document, entry),
  );
  if (sweptKeys.includes(POLICY_KEY)) {
    const advice = 'list the values of its keys, such as policy.home, or use variants';
    if (policies.length > 0) refuse(document, ['sweep', POLICY_KEY], `is taken by --policy; ${advice}`);
  } else if (policies.length > 0 || compare === POLICY_KEY) {
    axes.push({ key: POLICY_KEY, choices: [{ label: BUILT_IN_POLICY, settings: [] }, ...policies] });
  }
  if (axes.length === 0) refuse(document, ['sweep'], `names no key to sweep, as "${EXAMPLE}" does`);
  return {
    axes,
    settings: { ...(until && { until }), ...(compare && { compare }), ...(chart && { chart }) },
    warnings: [written, ...variantsOf(block as object)].flatMap((each) => overridden(document, each)),
  };
}

/** Applies settings to a sweep file. One for a swept key holds it at that value, where it would else be lost. */
export function withPinned(document: ScenarioDocument, settings: Setting[]): ScenarioDocument {
  const block = valueAt(document.data, ['sweep']);
  const sweptKeys = isMapping(block) ? sweptEntries(block).map(({ key }) => key) : [];
  const pin = (setting: Setting): Setting =>
    sweptKeys.includes(setting.key)
      ? { ...setting, key: `sweep.${setting.key}`, value: [setting.value] }
      : setting;
  return document.with(settings.map(pin));
}

export function refuse(document: ScenarioDocument, path: KeyPath, cause: string): never {
  throw reject(document, [{ path, cause: () => cause }]);
}

function isMapping(value: unknown): value is object {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** `system: {poolSize: 5}` means `system.poolSize: 5`. */
function flatten(mapping: object, parent: KeyPath, prefix: KeyPath = []): Entry[] {
  return Object.entries(mapping).flatMap(([name, value]) => {
    const key = [...prefix, ...pathOf(name)];
    const path = [...parent, name];
    const goesOn = isMapping(value) && Object.keys(value).length > 0 && key.length < DEEPEST_KEY;
    return goesOn ? flatten(value, path, key) : { key: keyOf(key), value, path };
  });
}

function sweptEntries(block: object): Entry[] {
  return Object.entries(block).flatMap(([key, value]): Entry[] => {
    if (SETTING_KEYS.includes(key)) return [];
    return key === 'variants' ? [{ key, value, path: ['sweep', key] }] : flatten({ [key]: value }, ['sweep']);
  });
}

function variantsOf(block: object): Entry[][] {
  const variants = Object.entries(valueAt(block, ['variants']) ?? {});
  return variants.map(([name, values]) => flatten(values ?? {}, ['sweep', 'variants', name]));
}

/** A key can be written both dotted and nested. What `--set` gives prevails, and otherwise the later one. */
function prevailing(document: ScenarioDocument, entries: Entry[]): Entry[] {
  const rising = [...entries, ...entries.filter((entry) => isSet(document, entry))];
  return [...new Map(rising.map((entry) => [entry.key, entry])).values()];
}

function isSet({ settings }: ScenarioDocument, { path }: Entry): boolean {
  return settings.some(({ key }) => pathOf(key).every((part, depth) => String(part) === path[depth]));
}

/** Replacing the file's value is what `--set` is for, so only the file's own repetitions are remarked on. */
function overridden(document: ScenarioDocument, entries: Entry[]): Warning[] {
  const kept = new Map(prevailing(document, entries).map((entry) => [entry.key, entry]));
  return entries.flatMap((entry) => {
    const winner = kept.get(entry.key) ?? entry;
    if (winner === entry || isSet(document, winner)) return [];
    const message =
      `${document.locate(entry.path)}: ${entry.key} has no effect here, since the sweep gives it again at ` +
      `${document.locate(winner.path)}; keep one of the two`;
    return { code: 'ignored-key', message };
  });
}

function countChoices(document: ScenarioDocument, { key, value, path }: Entry): number {
  if (key !== 'variants' && !Array.isArray(value)) {
    const likely = likelyWord(String(path[1]), RESERVED_KEYS);
    if (likely) refuse(document, path.slice(0, 2), `unknown key; did you mean "${likely}"?`);
    refuse(document, path, 'expected a list of values');
  }
  return Object.keys(value as object).length || refuse(document, path, 'must not be empty');
}

function settingOf(document: ScenarioDocument, { key, value, path }: Entry): Setting {
  if (pathOf(key)[0] === 'sweep') refuse(document, path, 'a sweep cannot set its own keys');
  return { key, value, origin: document.locate(path), isInFile: true, directory: document.source.directory };
}

function keyAxis(document: ScenarioDocument, { key, value: values, path }: Entry): Axis {
  if (key === VARIANT_KEY) refuse(document, path, 'unknown key; did you mean "variants"?');
  const choices = (values as unknown[]).map((value, index) => ({
    label: value,
    settings: [settingOf(document, { key, value, path: [...path, index] })],
  }));
  return { key, choices };
}

function variantAxis(document: ScenarioDocument, { value, path }: Entry, sweptKeys: string[]): Axis {
  const choices = Object.entries(value as object).map(([name, values]) => {
    const entries = flatten(values ?? {}, [...path, name]);
    const clash = entries.find(({ key }) => sweptKeys.includes(key));
    if (clash) refuse(document, clash.path, 'is swept too; keep one of the two');
    return {
      label: name,
      settings: prevailing(document, entries).map((entry) => settingOf(document, entry)),
    };
  });
  return { key: VARIANT_KEY, choices };
}
