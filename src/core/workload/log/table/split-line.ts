/** Ways to cut one line of a table into cells. */
import { parse } from '#csv-parse';

/** The delimiter of a table whose cells are set apart by any number of spaces. */
export const SPACES = ' ';

const RULER = /^\s*[-=]{2,}(\s+[-=]{2,}){2,}\s*$/;
const CLOCK = String.raw`\d\d?:\d\d\S*(?: [AP]M\b)?`;
/** Dates and durations hold spaces of their own. */
const VALUE = new RegExp(
  [
    String.raw`(?:[A-Z][a-z]{2} ){1,2} ?\d\d? ${CLOCK}(?: [A-Z]{3,5})? \d{4}\b`,
    String.raw`\d+[-/.]\d+[-/.]\d+ ${CLOCK}`,
    String.raw`[\d.]+ (?:second|minute|hour)(?:s|\(s\))?(?!\S)`,
    '"[^"]*"(?!\\S)',
    String.raw`\S+`,
  ].join('|'),
  'g',
);

export function splitLine(text: string, delimiter: string): string[] {
  if (delimiter === SPACES) return (text.match(VALUE) ?? []).map((cell) => cell.replace(/^"(.*)"$/, '$1'));
  try {
    const [cells = []] = parse(text, { delimiter, relax_quotes: true, to: 1 });
    return cells.map((cell) => cell.trim());
  } catch {
    // A title is free to leave a quote open.
    return [];
  }
}

/** Where the columns begin, if the line is a row of dashes such as sacct prints under its headings. */
export function rulerOffsets(text: string): number[] | undefined {
  return RULER.test(text) ? Array.from(text.matchAll(/\S+/g), ({ index }) => index) : undefined;
}

/** The cells that begin at the offsets, unless that would cut a word in two. */
export function cutAt(text: string, offsets: number[]): string[] | undefined {
  const cutsWord = (at: number): boolean =>
    at > 0 && at < text.length && text[at - 1] !== ' ' && text[at] !== ' ';
  if (offsets.some(cutsWord)) return undefined;
  return offsets.map((at, column) => text.slice(column === 0 ? 0 : at, offsets[column + 1]).trim());
}
