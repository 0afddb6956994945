import { valueAt } from '../../core/scenario/document.js';
import { inputFilesOf } from '../../core/scenario/input-files.js';
import { type Plan, planOf } from '../../core/scenario/plan.js';
import type { Platform } from '../../core/scenario/platform.js';
import { isHost } from '../../core/schema/system.js';
import { InputError } from '../../core/support/errors.js';
import { LIMITS } from '../../core/support/limits.js';
import { readBytes } from '../../core/support/resources.js';
import { withSettings } from './edit.js';
import { editableScenario, nameOf, sweptMachineOf, valuesOf } from './editable.js';
import type { LabInput } from './input.js';
import { LAB_LIMITS } from './limits.js';
import { planOfInput, unpacked } from './plan.js';

/** Gathers a scenario and the files that it names, so that they run without this computer. */
export async function packScenario(
  path: string,
  platform: Platform,
): Promise<{ input: LabInput; plan: Plan }> {
  const bytes = await readBytes(path, LIMITS.scenarioBytes, platform);
  const { scenario, document } = await editableScenario(path, bytes, platform);
  const swept = sweptMachineOf(document);
  const plan = await planOf(document.with(swept));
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
  const settings = valuesOf(swept);
  if (isHost(valueAt(document.data, ['system', 'topology'])))
    settings['system.topology'] = plan.scenario.system.topology;
  const input = { file: scenario.file, text: withSettings(scenario.text, settings), files };
  await planOfInput(input);
  return { input, plan };
}
