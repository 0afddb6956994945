/** From the page's text and files to a plan, as the command gets there, and within the lab's limits. */

import { namedFiles, type ScenarioDocument } from '../../core/scenario/document.js';
import { memoryPlatform } from '../../core/scenario/memory-platform.js';
import { type Plan, planOf } from '../../core/scenario/plan.js';
import { readScenario } from '../../core/scenario/read.js';
import { InputError } from '../../core/support/errors.js';
import type { Resources } from '../../core/support/resources.js';
import { quote } from '../../core/support/words.js';
import type { LabInput, Settings } from './input.js';
import { checkFileSize, checkLimit, LAB_LIMITS } from './limits.js';
import { LACKS_FILE } from './problems.js';

export async function documentOf({ file, text, files }: LabInput): Promise<ScenarioDocument> {
  checkLimit('characters of YAML', text.length, file);
  const platform = memoryPlatform(new Map<string, string | Uint8Array>([...files, [file, text]]));
  return (await readScenario(file, platform)).document;
}

export async function planOfInput(input: LabInput, settings: Settings = {}): Promise<Plan> {
  const document = await documentOf(input);
  const missing = namedFiles(document.data).find(({ file }) => !input.files.has(file));
  if (missing) {
    throw new InputError(
      `${document.locate(missing.path)}: ${LACKS_FILE} ${quote(missing.file)}; ` +
        'drop it on the page, or make a page that holds it with "numapool lab"',
    );
  }
  const changes = Object.entries(settings).map(([key, value]) => ({
    key,
    value,
    origin: key,
    directory: '.',
  }));
  const plan = await planOf(document.with(changes));
  const { machine, poolSizes, parameters, scenario } = plan;
  checkLimit('processors', machine.processors, input.file);
  checkLimit('pools', poolSizes.length, input.file);
  checkLimit('coordinators', parameters.coordinators, input.file);
  checkLimit('jobs', parameters.endMeasured * scenario.run.replications, input.file);
  return plan;
}

/** A file's contents, unpacked if need be. The limit holds for both forms. */
export async function unpacked(file: string, bytes: Uint8Array, resources: Resources): Promise<Uint8Array> {
  checkFileSize(bytes.length, file);
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  return resources.gunzip(bytes, LAB_LIMITS['bytes in a file']).catch((error) => {
    if (error instanceof RangeError) checkFileSize(Infinity, file);
    // The file's reader says what is wrong with it.
    return bytes;
  });
}
