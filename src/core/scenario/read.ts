import { decodeText, encodingOf, GUESSED_ENCODING } from '../support/decode-text.js';
import { InputError } from '../support/errors.js';
import { heapShortage } from '../support/heap.js';
import { LIMITS } from '../support/limits.js';
import { type Resources, withinLimit } from '../support/resources.js';
import { quote } from '../support/words.js';
import { ScenarioDocument, type Setting, valueAt } from './document.js';
import type { Platform } from './platform.js';
import { mistakenFile, mistakenName, scenarioPathIn } from './recognise.js';
import { YamlText } from './yaml-text.js';

/** Past this, JSON is read by the built-in parser, which is a hundred times as fast and less helpful. */
const LARGE_CHARACTERS = 200_000;

const SLOW_YAML_CHARACTERS = 2_000_000;

/** What the YAML parser's tokens and nodes take, for each colon, comma or line. */
const YAML_BYTES_FOR_EACH_SEPARATOR = 1100;

function largeJson(text: string): unknown {
  try {
    return text.length > LARGE_CHARACTERS ? JSON.parse(text) : undefined;
  } catch {
    return undefined;
  }
}

function shortageForYaml(text: string, resources: Resources): string | undefined {
  const separators = text.length - text.replace(/[:,\n]/g, '').length;
  return heapShortage(separators * YAML_BYTES_FOR_EACH_SEPARATOR, resources);
}

function parseYaml(
  text: string,
  file: string,
  resources: Resources,
  onSlow?: (note: string) => void,
): YamlText {
  if (text.length <= LARGE_CHARACTERS) return new YamlText(text);
  return resources.interruptibly(() => {
    const shortage = shortageForYaml(text, resources);
    const quicker = 'save the file as JSON, or give its jobs as a CSV log in workload.trace';
    if (shortage) throw new InputError(`${file}: reading this much YAML takes ${shortage}, or ${quicker}`);
    if (text.length > SLOW_YAML_CHARACTERS)
      onSlow?.(`reading ${file} takes a while; to speed it up, ${quicker}`);
    return new YamlText(text);
  });
}

/** Text pasted from a web page or a word processor is often indented with no-break spaces, or fenced. */
export function plainYaml(text: string): string {
  return text.replaceAll('\u00a0', ' ').replace(/^```\w* *$/gm, '');
}

function scenarioText(start: Uint8Array, file: string): { text: string; notes: string[] } {
  try {
    const bytes = withinLimit(start, LIMITS.scenarioBytes, file);
    const text = plainYaml(decodeText(bytes, file));
    return { text, notes: encodingOf(bytes) === GUESSED_ENCODING ? notesOnCodePage(text, file) : [] };
  } catch (error) {
    const mistake = mistakenName(file);
    throw mistake ? new InputError(`${file}: ${mistake}`) : error;
  }
}

/** Shows the first value whose letters depend on the guess. */
function notesOnCodePage(text: string, file: string): string[] {
  const lines = text.split('\n');
  const index = lines.findIndex((line) => /\P{ASCII}/u.test(line.replace(/^([^"']*\s)?#.*/, '$1')));
  if (index < 0) return [];
  return [
    `${file}:${index + 1}: the file is not in UTF-8, so this line was read as Windows-1252: ` +
      `${quote(lines[index].trim())}. If that is garbled, save the file as UTF-8.`,
  ];
}

export interface ScenarioFile {
  document: ScenarioDocument;
  /** If the file is a saved result that a user's policy made, the policy's name. */
  savedPolicy?: string;
}

/** Reads a YAML or JSON scenario, or the scenario in a saved result, without checking what it says. */
export async function readScenario(
  file: string,
  platform: Platform,
  onSlow?: (note: string) => void,
): Promise<ScenarioFile> {
  const { text, notes } = scenarioText(await platform.readStart(file, LIMITS.scenarioBytes + 1), file);
  const mistake = mistakenFile(text, file);
  if (mistake) throw new InputError(`${file}: ${mistake}`);
  let parsed: YamlText | undefined;
  const yaml = (): YamlText => {
    parsed ??= parseYaml(text, file, platform, onSlow);
    return parsed;
  };
  const json = largeJson(text);
  if (text.length > LARGE_CHARACTERS) await platform.pause();
  const data = json ?? yaml().toData((position, cause) => new InputError(`${file}:${position}: ${cause}`));
  if (data === null) {
    throw new InputError(`${file}:1:1: the file is empty; a scenario needs at least system.poolSize`);
  }
  const root = scenarioPathIn(data, file);
  const document = ScenarioDocument.of(valueAt(data, root), {
    origin: file,
    notes,
    warnings: parsed?.warnings((position) => `${file}:${position}`),
    defaultName: file.replace(/^.*[/\\]/s, '').replace(/(?!^)\.[^.]*$/, ''),
    directory: platform.resolve(file, '..'),
    platform,
    // Finding a line in a huge JSON file must not cost more memory than there is. The message still names the key.
    positionOf: (path) => (shortageForYaml(text, platform) ? '1:1' : yaml().positionOf([...root, ...path])),
  });
  const savedPolicy = root.length > 0 ? valueAt(data, ['customPolicy']) : undefined;
  return { document, savedPolicy: typeof savedPolicy === 'string' ? savedPolicy : undefined };
}

/** Reads `path=value` from the command line. The value is YAML, and an empty one removes the key. */
export function parseSetting(argument: string): Setting {
  const origin = `--set ${argument}`;
  const [, key, text] = /^\s*([^=\s][^=]*)=(.*)$/s.exec(argument) ?? [];
  if (!key) throw new InputError(`${origin}: expected path=value, such as workload.load=0.8`);
  const yaml = new YamlText(text);
  const value = yaml.toData((_position, cause) => new InputError(`${origin}: ${cause}`));
  return { key: key.trimEnd(), value, origin, directory: '.', warnings: yaml.warnings(() => origin) };
}
