import { stringify } from 'yaml';
import {
  LAYOUT_KEYS,
  pathOf,
  type ScenarioDocument,
  type Setting,
  valueAt,
} from '../../core/scenario/document.js';
import type { Platform } from '../../core/scenario/platform.js';
import { plainYaml, readScenario } from '../../core/scenario/read.js';
import { scenarioPathIn } from '../../core/scenario/recognise.js';
import { YamlText } from '../../core/scenario/yaml-text.js';
import { decodeText } from '../../core/support/decode-text.js';
import { InputError } from '../../core/support/errors.js';
import { readAxes } from '../../study/sweep/axes.js';
import type { ScenarioText, Settings } from './input.js';
import { checkLimit } from './limits.js';

export const nameOf = (path: string): string => path.replace(/^.*[/\\]/s, '');

/** A scenario file as text that sliders can edit. Of a saved result, that is the scenario within it. */
export async function editableScenario(
  path: string,
  bytes: Uint8Array,
  platform: Platform,
): Promise<{ scenario: ScenarioText; document: ScenarioDocument }> {
  const readStart: Platform['readStart'] = async (file, count) =>
    file === path ? bytes : platform.readStart(file, count);
  const written = plainYaml(decodeText(bytes, path));
  checkLimit('characters of YAML', written.length, path);
  const { document, savedPolicy } = await readScenario(path, { ...platform, readStart });
  if (savedPolicy !== undefined) {
    throw new InputError(
      `${path}: a policy module made this result, and the lab runs none; use numapool run`,
    );
  }
  const data = new YamlText(written).toData((_position, cause) => new InputError(`${path}: ${cause}`));
  const isResult = scenarioPathIn(data, path).length > 0;
  const scenario: ScenarioText = { file: nameOf(path), text: isResult ? stringify(document.data) : written };
  return { scenario, document };
}

/** A sweep may be all that names the pools. The machine of its first point then stands in. */
export function sweptMachineOf(document: ScenarioDocument): Setting[] {
  const has = (key: string): boolean => valueAt(document.data, pathOf(key)) !== undefined;
  if (!has('sweep') || LAYOUT_KEYS.some(has) || has('system.topology')) return [];
  const first = readAxes(document, []).axes.flatMap(({ choices }) => choices[0].settings);
  return first.filter(({ key, value }) => key.startsWith('system.') && value !== null);
}

export const valuesOf = (settings: Setting[]): Settings =>
  Object.fromEntries(settings.map(({ key, value }) => [key, value]));
