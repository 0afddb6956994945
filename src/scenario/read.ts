import { dirname, parse as parsePath, resolve } from 'node:path';
import { type Document, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit } from 'yaml';
import { InputError, messageOf } from '../support/errors.js';
import { LIMITS } from '../support/limits.js';
import { readText } from '../support/read-text.js';
import { type KeyPath, ScenarioDocument, type Setting } from './document.js';

/** Past this, JSON is read by the built-in parser, which is a hundred times as fast and less helpful. */
const LARGE_JSON_CHARACTERS = 200_000;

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
    return text.length > LARGE_JSON_CHARACTERS ? JSON.parse(text) : undefined;
  } catch {
    return undefined;
  }
}

/** Reads a YAML or JSON scenario file, without checking what it says. */
export async function readDocument(file: string): Promise<ScenarioDocument> {
  // Text pasted from a web page or a word processor is often indented with no-break spaces.
  const text = (await readText(file, LIMITS.scenarioBytes)).replaceAll('\u00a0', ' ');
  let parsed: YamlText | undefined;
  const yaml = (): YamlText => {
    parsed ??= new YamlText(text);
    return parsed;
  };
  const data =
    largeJson(text) ?? yaml().toData((position, cause) => new InputError(`${file}:${position}: ${cause}`));
  if (data === null) {
    throw new InputError(`${file}:1:1: the file is empty; a scenario needs at least system.poolSize`);
  }
  return ScenarioDocument.of(data, {
    origin: file,
    defaultName: parsePath(file).name,
    directory: resolve(dirname(file)),
    positionOf: (path) => yaml().positionOf(path),
  });
}

/** Reads `path=value` from the command line. The value is YAML, and an empty one removes the key. */
export function parseSetting(argument: string): Setting {
  const origin = `--set ${argument}`;
  const [, key, text] = /^\s*([^=\s]+)\s*=(.*)$/s.exec(argument) ?? [];
  if (!key) throw new InputError(`${origin}: expected path=value, such as workload.load=0.8`);
  const value = new YamlText(text).toData((_position, cause) => new InputError(`${origin}: ${cause}`));
  return { key, value, origin, directory: process.cwd() };
}
