/** Changes values in a scenario's text. Every other character stays as the user wrote it. */

import {
  Document,
  isAlias,
  isMap,
  isNode,
  isPair,
  isScalar,
  type Node,
  parseDocument,
  visit,
  type YAMLMap,
} from 'yaml';
import { LAYOUT_KEYS, pathOf, valueAt } from '../../core/scenario/document.js';
import { plainYaml } from '../../core/scenario/read.js';
import { YamlText } from '../../core/scenario/yaml-text.js';
import type { Settings } from './input.js';

/** Puts `insert` in place of the characters from `from` up to `to`. */
interface Splice {
  from: number;
  to: number;
  insert: string;
}

const INDENT = '  ';
const STYLE = { flowCollectionPadding: false, lineWidth: 0 };

/** Where the settings cannot be written in without harm, as into half-typed YAML, the text is left as it is. */
export function withSettings(text: string, settings: Settings): string {
  let edited = text;
  for (const [key, value] of Object.entries(settings)) {
    const splices = new Source(edited).splicesFor(key, value);
    if (splices.length === 0) return text;
    const lineEnd = edited.includes('\r\n') ? '\r\n' : '\n';
    for (const { from, to, insert } of splices.toReversed())
      edited = edited.slice(0, from) + insert.replaceAll('\n', lineEnd) + edited.slice(to);
  }
  return new Source(edited).isValid() ? edited : text;
}

/** A key's value as the text has it, whether or not the scenario can run. */
export function writtenValue(text: string, key: string): unknown {
  return valueAt(new Source(text).data(), pathOf(key));
}

const isSection = (value: unknown): value is object => typeof value === 'object' && !Array.isArray(value);

const nested = (path: string[], value: unknown): unknown =>
  path.reduceRight((inner, name) => ({ [name]: inner }), value);

/** On one line, and fit to stand inside brackets. */
function flowYaml(value: unknown): string {
  return new Document([value])
    .toString({ ...STYLE, collectionStyle: 'flow' })
    .trim()
    .slice(1, -1);
}

/** Each key on a new line. A list of numbers stays on its key's line. */
function blockYaml(section: object, indent: string): string {
  const document = new Document(section, { aliasDuplicateObjects: false });
  visit(document, {
    Seq(_key, list) {
      list.flow = list.items.every(isScalar);
    },
  });
  return `\n${document.toString(STYLE).trimEnd()}`.replaceAll('\n', `\n${indent}`);
}

/** A scenario's text, and where its keys and values stand in it. */
class Source {
  /** As the scenario's reader sees it, with every character at its old offset. */
  private readonly text: string;
  private readonly document: Document;

  constructor(written: string) {
    this.text = written.replace(/.+/g, (line) => plainYaml(line).padEnd(line.length));
    this.document = parseDocument(this.text, { merge: true, logLevel: 'error' });
  }

  /** Null if the text is empty, or is not YAML. */
  data(): unknown {
    try {
      return new YamlText(this.text).toData(() => new Error());
    } catch {
      return null;
    }
  }

  isValid(): boolean {
    return this.data() !== null;
  }

  /** In the order of the text. There are none if the key cannot be set without harm. */
  splicesFor(key: string, value: unknown): Splice[] {
    const { contents } = this.document;
    if (!this.isValid() || !isMap(contents)) return [];
    const rivals = LAYOUT_KEYS.includes(key) ? LAYOUT_KEYS.map((own) => own.replace('system.', '')) : [];
    return this.set(contents, key.split('.'), value, rivals);
  }

  /** `rivals` are other names for the path's last key, which it replaces. */
  private set(map: YAMLMap, [name, ...rest]: string[], value: unknown, rivals: string[]): Splice[] {
    const pairOf = (names: unknown[]) =>
      map.items.find(({ key }) => isScalar(key) && names.includes(key.value));
    const pair = pairOf([name]) ?? pairOf(rest.length === 0 ? rivals : []);
    if (!pair) return [this.append(map, { [name]: nested(rest, value) })];
    const { key, value: old } = pair;
    if (!isScalar(key) || !isNode(old)) return [];
    if (rest.length === 0) {
      const renamed = key.value === name ? [] : [{ ...this.spanOf(key), insert: name }];
      return this.replace(map, key, old, value).flatMap((splice) => [...renamed, splice]);
    }
    if (isMap(old)) return this.set(old, rest, value, rivals);
    if (isScalar(old) && old.value === null) return this.replace(map, key, old, nested(rest, value));
    if (!isAlias(old) || !isMap(old.resolve(this.document))) return [];
    // The anchor's other users keep their values.
    const insert = `{<<: *${old.source}, ${flowYaml(nested(rest, value)).slice(1)}`;
    return [{ ...this.spanOf(old), insert }];
  }

  private append(map: YAMLMap, entry: object): Splice {
    const last = map.items.at(-1);
    const end = last ? this.spanOf((last.value ?? last.key) as Node).to : this.spanOf(map).from + 1;
    if (map.flow) return { from: end, to: end, insert: (last ? ', ' : '') + flowYaml(entry).slice(1, -1) };
    const indent = this.indentOf(map);
    // Comments straight under the last key stay with it.
    const at = end + (this.text.slice(end).match(`^.*(\\r?\\n${indent} *#.*)*`)?.[0].length ?? 0);
    return { from: at, to: at, insert: blockYaml(entry, indent) };
  }

  private replace(map: YAMLMap, key: Node, old: Node, value: unknown): Splice[] {
    const { from, to } = this.spanOf(old);
    const afterColon = this.text.indexOf(':', this.spanOf(key).to) + 1;
    // Such a value has taken in the lines below it, which the user is still typing.
    if (isMap(old) ? !isSection(value) : isScalar(old) && this.text.slice(from, to).includes('\n')) return [];
    const indent = this.indentOf(map) + INDENT;
    const isBlock = isSection(value) && !map.flow;
    const insert = isBlock ? blockYaml(value, indent) : ` ${flowYaml(value)}`;
    if (from === to) {
      const at = isBlock ? this.endOfLine(afterColon) : afterColon;
      return [{ from: at, to: at, insert }];
    }
    const gap = this.text.slice(afterColon, from);
    if (!isBlock && !gap.includes('\n')) return [{ from, to, insert: gap === '' ? insert : insert.slice(1) }];
    // A comment or an anchor may stand between the colon and the value.
    const kept = gap.trimEnd();
    const start = kept.includes('#') && !isBlock ? `\n${indent}${insert.slice(1)}` : insert;
    return [{ from: afterColon + kept.length, to, insert: start }];
  }

  /** Without the white space and the comments that follow the node. */
  private spanOf(node: Node): { from: number; to: number } {
    const [start, end] = node.range ?? [0, 0];
    const last = 'items' in node && !node.flow ? node.items.at(-1) : undefined;
    const inner = isPair(last) ? (last.value ?? last.key) : last;
    const to = isNode(inner) ? this.spanOf(inner).to : this.text.slice(0, end).trimEnd().length;
    return { from: Math.min(start, to), to };
  }

  private indentOf(map: YAMLMap): string {
    const before = this.text.slice(0, this.spanOf(map).from);
    return ' '.repeat(before.length - before.lastIndexOf('\n') - 1);
  }

  private endOfLine(offset: number): number {
    return offset + this.text.slice(offset).search(/\r?\n|$/);
  }
}
