import { type Document, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit } from 'yaml';
import { decodeText, detectEncoding, GUESSED_ENCODING } from '../support/decode-text.js';
import { InputError, messageOf } from '../support/errors.js';
import { heapShortage } from '../support/heap.js';
import { LIMITS } from '../support/limits.js';
import { type Resources, withinLimit } from '../support/resources.js';
import { quote } from '../support/words.js';
import { type KeyPath, ScenarioDocument, type Setting, valueAt } from './document.js';
import type { Platform } from './platform.js';
import { mistakenFile, mistakenName, scenarioPathIn } from './recognise.js';

/** Past this, JSON is read by the built-in parser, which is a hundred times as fast and less helpful. */
const LARGE_CHARACTERS = 200_000;

const SLOW_YAML_CHARACTERS = 2_000_000;

/** What the YAML parser's tokens and nodes take, for each colon, comma or line. */
const YAML_BYTES_FOR_EACH_SEPARATOR = 1100;

const PLAIN_WORDS: Record<string, string> = {
  MULTIPLE_DOCS: 'a scenario file holds one document, and here a second begins',
  DUPLICATE_KEY: 'this key is given twice',
  TAB_AS_INDENT: 'indent with spaces, not tabs',
  RESOURCE_EXHAUSTION: 'nested too deeply',
};

class YamlText {
  private readonly lines = new LineCounter();
  private readonly document: Document;

  constructor(text: string) {
    this.document = parseDocument(text, {
      lineCounter: this.lines,
      prettyErrors: false,
      merge: true,
      logLevel: 'error',
    });
  }

  /** `fail` is given the position and the cause. */
  toData(fail: (position: string, cause: string) => Error): unknown {
    const [error] = this.document.errors;
    if (error) {
      throw fail(
        this.positionAt(error.pos[0]),
        `not valid YAML: ${PLAIN_WORDS[error.code] ?? error.message}`,
      );
    }
    try {
      return this.document.toJS({ maxAliasCount: LIMITS.yamlAliases });
    } catch (problem) {
      const tooMany = `aliases expand past the limit of ${LIMITS.yamlAliases}`;
      throw fail(this.firstAlias(), /alias count/.test(messageOf(problem)) ? tooMany : messageOf(problem));
    }
  }

  positionOf(path: KeyPath): string {
    let node: unknown = this.document.contents;
    let offset = this.document.contents?.range?.[0] ?? 0;
    for (const part of path) {
      const pair = isMap(node)
        ? node.items.find(({ key }) => isScalar(key) && String(key.value) === String(part))
        : undefined;
      const marker = pair ? pair.key : isSeq(node) ? node.items[Number(part)] : undefined;
      if (!isNode(marker)) break;
      offset = marker.range?.[0] ?? offset;
      node = pair ? pair.value : marker;
    }
    return this.positionAt(offset);
  }

  private firstAlias(): string {
    let offset = 0;
    visit(this.document, {
      Alias(_key, alias) {
        offset = alias.range?.[0] ?? 0;
        return visit.BREAK;
      },
    });
    return this.positionAt(offset);
  }

  private positionAt(offset: number): string {
    const { line, col } = this.lines.linePos(offset);
    return `${Math.max(1, line)}:${col}`;
  }
}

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
    return { text, notes: detectEncoding(bytes) === GUESSED_ENCODING ? notesOnCodePage(text, file) : [] };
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
  const value = new YamlText(text).toData((_position, cause) => new InputError(`${origin}: ${cause}`));
  return { key: key.trimEnd(), value, origin, directory: '.' };
}
