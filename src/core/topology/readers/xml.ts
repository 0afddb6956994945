import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { InputError, messageOf } from '../../support/errors.js';
import { printable } from '../../support/words.js';

const MAX_DEPTH = 100;
const POSITION = XMLParser.getMetaDataSymbol() as symbol;

export interface XmlElement {
  name: string;
  attributes: Partial<Record<string, string>>;
  children: XmlElement[];
  text: string;
  /** `FILE:LINE`, for messages. */
  place: string;
}

/** What the parser gives for an element or a run of text, when it keeps their order. */
interface ParsedNode {
  [nameOrPosition: string | symbol]: unknown;
  ':@'?: Record<string, string>;
  '#text'?: string;
}

/** Parses the element of the given name. What is around it, such as a shell prompt, is passed over. */
export function parseXml(text: string, rootName: string, file: string): XmlElement {
  const placeOf = placeFinder(text, file);
  const entity = text.indexOf('<!ENTITY');
  if (entity >= 0) throw new InputError(`${placeOf(entity)}: XML entity declarations are not accepted`);

  const closingTag = `</${rootName}>`;
  const start = text.search(new RegExp(`<${rootName}[\\s>]`));
  const end = text.indexOf(closingTag, start);
  if (end < 0) throw new InputError(`${placeOf(text.length - 1)}: the file ends before ${closingTag}`);
  const xml = text.slice(start, end + closingTag.length);

  const verdict = XMLValidator.validate(xml);
  if (verdict !== true) {
    const line = text.slice(0, start).split('\n').length + verdict.err.line - 1;
    throw new InputError(`${file}:${line}: broken XML: ${printable(verdict.err.msg.slice(0, 200))}`);
  }
  const [root] = elementsOf(parseNodes(xml, placeOf(start)), (offset) => placeOf(start + offset));
  return root;
}

function parseNodes(xml: string, place: string): ParsedNode[] {
  const parser = new XMLParser({
    preserveOrder: true,
    ignoreAttributes: false,
    attributeNamePrefix: '',
    parseTagValue: false,
    processEntities: false,
    captureMetaData: true,
    maxNestedTags: MAX_DEPTH,
  });
  try {
    return parser.parse(xml);
  } catch (error) {
    const cause = printable(messageOf(error).slice(0, 200));
    throw new InputError(`${place}: XML that is broken or more than ${MAX_DEPTH} levels deep: ${cause}`);
  }
}

function elementsOf(nodes: ParsedNode[], placeOf: (offset: number) => string): XmlElement[] {
  return nodes.flatMap((node) => {
    const [name] = Object.keys(node);
    const content = node[name];
    if (!Array.isArray(content)) return [];
    const position = node[POSITION] as { startIndex?: number } | undefined;
    return {
      name,
      attributes: node[':@'] ?? {},
      place: placeOf(position?.startIndex ?? 0),
      text: content.map((child: ParsedNode) => child['#text'] ?? '').join(' '),
      children: elementsOf(content, placeOf),
    };
  });
}

/** Turns offsets into `FILE:LINE`. It moves on from the last offset, so asking in order is cheap. */
function placeFinder(text: string, file: string): (offset: number) => string {
  let reached = 0;
  let line = 1;
  return (offset) => {
    for (; reached < offset; reached++) if (text[reached] === '\n') line++;
    return `${file}:${line}`;
  };
}
