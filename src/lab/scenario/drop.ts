import { namedFiles, valueAt } from '../../core/scenario/document.js';
import { logTemplate } from '../../core/scenario/log-template.js';
import { memoryPlatform } from '../../core/scenario/memory-platform.js';
import { keyForFile, mistakenName } from '../../core/scenario/recognise.js';
import { textOf } from '../../core/scenario/template.js';
import { decodeText } from '../../core/support/decode-text.js';
import { InputError } from '../../core/support/errors.js';
import { buildMachine } from '../../core/topology/build-machine.js';
import { type MachineTemplate, templateOf } from '../../core/topology/template.js';
import { withSettings } from './edit.js';
import { editableScenario } from './editable.js';
import type { LabInput } from './input.js';
import { documentOf, unpacked } from './plan.js';

/**
 * What the page holds once a file is dropped on it. A file that the scenario already names is only taken in.
 * Another machine or log gets the scenario that `numapool init` would write, with the log or machine in use.
 */
export async function withDroppedFile(input: LabInput, name: string, bytes: Uint8Array): Promise<LabInput> {
  const files = new Map([...input.files, [name, bytes]]);
  const platform = memoryPlatform(files);
  const content = await unpacked(name, bytes, platform);
  const named = await filesNamedBy(input);
  if ([...named.values()].includes(name)) return { ...input, files };

  const key = mistakenName(name) ? 'workload.trace' : keyForFile(decodeText(content, name));
  if (key === 'system.distances') return { ...input, files, text: withSettings(input.text, { [key]: name }) };
  if (!key) {
    const { scenario, document } = await editableScenario(name, bytes, platform);
    // A YAML file with mistakes is opened, so that they can be mended.
    const isMeant = /\.ya?ml$/i.test(name) || valueAt(document.data, ['system']) !== undefined;
    if (isMeant) return { ...scenario, files: input.files };
    throw new InputError(`${name}: this is not a scenario, a machine description or a job log`);
  }

  const held = new Map([...named, [key, name] as const].filter(([, file]) => files.has(file)));
  const [topology, log] = [held.get('system.topology'), held.get('workload.trace')];
  let machine: MachineTemplate | undefined;
  if (topology) machine = templateOf(await buildMachine({ topology }, platform), JSON.stringify(topology));
  const template = log ? await logTemplate(log, log, platform, machine) : (machine as MachineTemplate);
  return {
    file: 'scenario.yaml',
    text: `name: ${JSON.stringify(name.slice(0, 200))}\n${textOf(template)}`,
    files,
  };
}

/** By key. A scenario that cannot be read names none. */
async function filesNamedBy(input: LabInput): Promise<Map<string, string>> {
  const document = await documentOf(input).catch(() => undefined);
  return new Map(namedFiles(document?.data).map(({ path, file }) => [path.join('.'), file]));
}
