/** What becomes of a file that is dropped on the page. */
import { namedFiles, type ScenarioDocument, valueAt } from '../../core/scenario/document.js';
import { logTemplate } from '../../core/scenario/log-template.js';
import { memoryPlatform } from '../../core/scenario/memory-platform.js';
import { keyForFile, mistakenName } from '../../core/scenario/recognise.js';
import { textOf } from '../../core/scenario/template.js';
import type { Scenario } from '../../core/schema/scenario.js';
import { decodeText } from '../../core/support/decode-text.js';
import { InputError } from '../../core/support/errors.js';
import { buildMachine } from '../../core/topology/build-machine.js';
import { type MachineTemplate, templateOf } from '../../core/topology/template.js';
import { withSettings } from './edit.js';
import { editableScenario, nameOf, sweptMachineOf, valuesOf } from './editable.js';
import type { Files, LabInput, Settings } from './input.js';
import { documentOf, planOfInput, unpacked } from './plan.js';

export interface Dropped extends LabInput {
  /** Tells the user what was changed. */
  remark?: string;
}

/** The machine and the log of a scenario. */
interface Sources extends Pick<Scenario['system'], 'topology' | 'distances'> {
  trace?: string;
}

/**
 * A file that the scenario names or asks for is taken in, and the rest of the scenario stays. Another machine or log
 * gets the scenario that `numapool init` would write, with the log or machine in use. `shown` is the scenario in the
 * picture, which says what is in use while the text has a mistake.
 */
export async function withDroppedFile(
  input: LabInput,
  name: string,
  bytes: Uint8Array,
  shown?: Scenario,
): Promise<Dropped> {
  const files = new Map([...input.files, [name, bytes]]);
  const content = await unpacked(name, bytes, memoryPlatform(files));
  const document = await documentOf(input).catch(() => undefined);
  const named = namedFiles(document?.data).map(({ path, file }) => ({ key: path.join('.'), file }));
  if (document ? named.some(({ file }) => file === name) : mentions(input.text, name)) {
    const remark = input.files.has(name) ? `${name} replaces a file of the same name.` : undefined;
    return { ...input, files, remark };
  }

  const kind = mistakenName(name) ? 'workload.trace' : keyForFile(decodeText(content, name));
  const wanted = named.find(({ key, file }) =>
    withoutCopyMark(file) === withoutCopyMark(name)
      ? key === (kind ?? key)
      : key === kind && !files.has(file),
  );
  if (wanted) {
    const remark = `The scenario now names ${name} in place of ${wanted.file}.`;
    return { ...input, files, text: naming(input, wanted.key, name), remark };
  }
  if (!kind) return { ...(await droppedScenario(name, bytes, files)), files: input.files };
  if (kind === 'system.distances') {
    const remark = `The scenario now takes its distances from ${name}.`;
    return { ...input, files, text: naming(input, kind, name), remark };
  }

  if (!document && !shown && /\b(topology|trace)\b/.test(input.text)) throw mendFirst(name);
  const before = await sourcesInUse(input, document, shown);
  const isLog = kind === 'workload.trace';
  const kept = isLog ? before.topology && ', on the same machine' : before.trace && ', with the same log';
  const sources = isLog ? { ...before, trace: name } : { topology: name, trace: before.trace };
  return {
    file: 'scenario.yaml',
    text: `name: ${JSON.stringify(name.slice(0, 200))}\n${await initialText(sources, files)}`,
    files,
    remark: `The page has written a new scenario for ${name}${kept ?? ''}.`,
  };
}

/** For text that cannot be read as YAML. */
function mentions(text: string, name: string): boolean {
  const values = text.matchAll(/^[^#\n]*\b(?:topology|distances|trace)\b["']?: *["']?([^"'#,}\n]*)/gm);
  return [...values].some(([, value]) => nameOf(value.trim()) === name);
}

/** Browsers and file managers name a second copy `lscpu (1).txt` or `lscpu copy.txt`, and some unpack it. */
const withoutCopyMark = (name: string): string => name.replace(/ ?\(\d+\)|( -)? copy( \d+)?|\.gz$/gi, '');

const mendFirst = (name: string): InputError =>
  new InputError(`${name}: the scenario’s text has a mistake; mend that, and then give this file again`);

/** The text gets the file's true name, so that the command would read the same file. */
function naming({ text }: LabInput, key: string, name: string): string {
  const changed = withSettings(text, { [key]: name });
  if (changed === text) throw mendFirst(name);
  return changed;
}

/** A YAML file with mistakes is opened too, so that they can be mended. */
async function droppedScenario(
  name: string,
  bytes: Uint8Array,
  files: Files,
): Promise<Omit<Dropped, 'files'>> {
  const { scenario, document } = await editableScenario(name, bytes, memoryPlatform(files));
  const has = (section: string): boolean => valueAt(document.data, [section]) !== undefined;
  if (!/\.ya?ml$/i.test(name) && !has('system') && !has('sweep'))
    throw new InputError(`${name}: this is not a scenario, a machine description or a job log`);
  const swept = sweptValuesOf(document);
  const keys = Object.keys(swept).join(' and ');
  return {
    file: scenario.file,
    text: withSettings(scenario.text, swept),
    remark: `The scenario is now ${name}${keys && `, with the ${keys} of its sweep’s first point`}.`,
  };
}

/** A sweep with a mistake gives none. */
function sweptValuesOf(document: ScenarioDocument): Settings {
  try {
    return valuesOf(sweptMachineOf(document));
  } catch (error) {
    if (error instanceof InputError) return {};
    throw error;
  }
}

async function sourcesInUse(
  input: LabInput,
  document?: ScenarioDocument,
  shown?: Scenario,
): Promise<Sources> {
  const running = (await planOfInput(input).catch(() => undefined))?.scenario;
  const { system, workload } = running ?? shown ?? {};
  const sources: Sources = {
    topology: system?.topology,
    distances: system?.distances,
    trace: workload?.trace,
  };
  for (const { path, file } of namedFiles(document?.data))
    if (input.files.has(file)) sources[path[1] as keyof Sources] = file;
  const isHeld = (source: unknown): boolean => typeof source !== 'string' || input.files.has(source);
  return Object.fromEntries(Object.entries(sources).filter(([, source]) => isHeld(source)));
}

async function initialText({ topology, distances, trace }: Sources, files: Files): Promise<string> {
  const platform = memoryPlatform(files);
  const machine =
    topology && templateOf(await buildMachine({ topology, distances }, platform), JSON.stringify(topology));
  const text = textOf(
    trace ? await logTemplate(trace, trace, platform, machine || undefined) : (machine as MachineTemplate),
  );
  return topology && distances ? withSettings(text, { 'system.distances': distances }) : text;
}
