import { stringify } from 'yaml';
import type { ScenarioDocument } from '../../core/scenario/document.js';
import type { Platform } from '../../core/scenario/platform.js';
import { plainYaml, readScenario } from '../../core/scenario/read.js';
import { scenarioPathIn } from '../../core/scenario/recognise.js';
import { YamlText } from '../../core/scenario/yaml-text.js';
import { decodeText } from '../../core/support/decode-text.js';
import { InputError } from '../../core/support/errors.js';
import type { ScenarioText } from './input.js';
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
