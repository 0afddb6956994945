import { parse, stringify } from 'yaml';
import { type ScenarioDocument, valueAt } from '../../scenario/document.js';
import { inputFilesOf } from '../../scenario/input-files.js';
import { type Plan, planOf } from '../../scenario/plan.js';
import type { Platform } from '../../scenario/platform.js';
import { plainYaml, readScenario } from '../../scenario/read.js';
import { scenarioPathIn } from '../../scenario/recognise.js';
import { isHost } from '../../schema/system.js';
import { decodeText } from '../../support/decode-text.js';
import { InputError } from '../../support/errors.js';
import { LIMITS } from '../../support/limits.js';
import { readBytes } from '../../support/resources.js';
import { withSettings } from './edit.js';
import type { LabInput, ScenarioText } from './input.js';
import { checkLimit, LAB_LIMITS } from './limits.js';
import { planOfInput, unpacked } from './plan.js';

const nameOf = (path: string): string => path.replace(/^.*[/\\]/s, '');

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
  const isResult = scenarioPathIn(parse(written, { merge: true, logLevel: 'error' }), path).length > 0;
  const scenario: ScenarioText = { file: nameOf(path), text: isResult ? stringify(document.data) : written };
  return { scenario, document };
}

/** Gathers a scenario and the files that it names, so that they run without this computer. */
export async function packScenario(
  path: string,
  platform: Platform,
): Promise<{ input: LabInput; plan: Plan }> {
  const bytes = await readBytes(path, LIMITS.scenarioBytes, platform);
  const { scenario, document } = await editableScenario(path, bytes, platform);
  const plan = await planOf(document);
  const files = new Map<string, Uint8Array>();
  for (const named of new Set(inputFilesOf(plan.scenario))) {
    if (files.has(nameOf(named)) || nameOf(named) === scenario.file) {
      throw new InputError(
        `${named}: the lab holds files by name alone, and another has this one; rename it`,
      );
    }
    const content = await platform.readStart(named, LAB_LIMITS['bytes in a file'] + 1);
    await unpacked(named, content, platform);
    files.set(nameOf(named), content);
  }
  const text = isHost(valueAt(document.data, ['system', 'topology']))
    ? withSettings(scenario.text, { 'system.topology': plan.scenario.system.topology })
    : scenario.text;
  const input = { file: scenario.file, text, files };
  await planOfInput(input);
  return { input, plan };
}
