/** YAML as a scenario needs it: data, the place of each key, and doubts about how it was typed. */
import {
  type Alias,
  type Document,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  type Node,
  parseDocument,
  visit,
  type YAMLSeq,
} from 'yaml';
import { messageOf } from '../support/errors.js';
import { LIMITS } from '../support/limits.js';
import type { Warning } from '../support/warning.js';
import { quote } from '../support/words.js';
import type { KeyPath } from './document.js';
import { doubtsAbout } from './doubtful-values.js';

const PLAIN_WORDS: Record<string, string> = {
  MULTIPLE_DOCS: 'a scenario file holds one document, and here a second begins',
  DUPLICATE_KEY: 'this key is given twice',
  TAB_AS_INDENT: 'indent with spaces, not tabs',
  RESOURCE_EXHAUSTION: 'nested too deeply',
};

const startOf = (node: Node): number => node.range?.[0] ?? 0;
const endOf = (node: Node): number => node.range?.[1] ?? 0;

export class YamlText {
  private readonly lines = new LineCounter();
  private readonly document: Document;

  constructor(private readonly text: string) {
    this.document = parseDocument(text, {
      lineCounter: this.lines,
      prettyErrors: false,
      merge: true,
      logLevel: 'error',
    });
  }

  /** `fail` is given the position and the cause. */
  toData(fail: (position: string, cause: string) => Error): unknown {
    const failAt = (offset: number, cause: string): Error => fail(this.positionAt(offset), cause);
    const [error] = this.document.errors;
    if (error) throw failAt(error.pos[0], `not valid YAML: ${PLAIN_WORDS[error.code] ?? error.message}`);
    const firstAlias = this.resolveAliases(failAt);
    try {
      return this.document.toJS({ maxAliasCount: -1 });
    } catch (problem) {
      throw failAt(firstAlias, messageOf(problem));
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

  /** `placeOf` is given a position. */
  warnings(placeOf: (position: string) => string): Warning[] {
    const splits: [Node, Node][] = [];
    visit(this.document, {
      Seq: (_key, list) => {
        const split = list.flow && this.splitNumberIn(list);
        if (split) splits.push(split);
      },
    });
    return doubtsAbout(splits, ([left, right]) => {
      const typed = quote(this.text.slice(startOf(left), endOf(right)));
      return (
        `${placeOf(this.positionAt(startOf(left)))}: ${typed} is read as two items; ` +
        'write a number with no comma and with a decimal point, or put a space after the comma'
      );
    });
  }

  /** `[10,30,60]` is three numbers, but `[250, 1,500]` and `[1,000]` have a comma inside one. */
  private splitNumberIn({ items }: YAMLSeq): [Node, Node] | undefined {
    const nodes = items.filter(isNode);
    const pairs = nodes.slice(1).map((right, at): [Node, Node] => [nodes[at], right]);
    const isSpaced = pairs.some(([left, right]) =>
      /^ *, +$/.test(this.text.slice(endOf(left), startOf(right))),
    );
    const split = isSpaced ? /^\d,\d/ : /^\d,0\d/;
    return pairs.find(([left]) => split.test(this.text.slice(endOf(left) - 1, endOf(left) + 3)));
  }

  /**
   * Ties each alias to its anchor, within a limit on the length that the text would have if they were written out. The
   * library would limit their number instead, and search the document for each. Gives the first one's offset.
   */
  private resolveAliases(failAt: (offset: number, cause: string) => Error): number {
    const anchors = new Map<string, Exclude<Node, Alias>>();
    const fullLengths = new Map<unknown, number>();
    let length = this.text.length;
    let first: number | undefined;
    visit(this.document, {
      Node(_key, node, ancestors) {
        if (!isAlias(node)) {
          if (!node.anchor) return;
          anchors.set(node.anchor, node);
          fullLengths.set(node, endOf(node) - startOf(node));
          return;
        }
        first ??= startOf(node);
        const target = anchors.get(node.source);
        const refusal = (cause: string): Error => failAt(startOf(node), `the alias *${node.source} ${cause}`);
        if (!target) throw refusal(`has no anchor &${node.source} before it`);
        if (ancestors.includes(target)) throw refusal('is inside its own anchor');
        const added = fullLengths.get(target) ?? 0;
        for (const ancestor of ancestors) {
          const before = fullLengths.get(ancestor);
          if (before !== undefined) fullLengths.set(ancestor, before + added);
        }
        length += added;
        if (length > LIMITS.scenarioBytes) {
          throw refusal(`expands the text past the limit of ${LIMITS.scenarioBytes / 2 ** 20} MiB`);
        }
        const search = node.resolve.bind(node);
        // An anchor on a merge key has no value yet, and the library's search gives it one.
        node.resolve = (document, context) =>
          context?.anchors.has(target) ? target : search(document, context);
      },
    });
    return first ?? 0;
  }

  private positionAt(offset: number): string {
    const { line, col } = this.lines.linePos(offset);
    return `${Math.max(1, line)}:${col}`;
  }
}
