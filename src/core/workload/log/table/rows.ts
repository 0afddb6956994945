/** Cuts the lines under a header into rows of cells. */
import { CsvError, parse } from '#csv-parse';
import { InputError } from '../../../support/errors.js';
import { type LogText, linesOf, lineWith, MAX_LINE_BYTES } from '../log-text.js';
import type { Header } from './header.js';
import { RowShape } from './row-shape.js';
import { cutAt, rulerOffsets, SPACES, splitLine } from './split-line.js';

type TakeRow = (row: string[], line: number) => void;

export function forEachRow(source: LogText, header: Header, take: TakeRow): void {
  const shape = new RowShape(header);
  if (header.delimiter === SPACES) readSpaced(source, header, shape, take);
  else if (usesQuotes(source, header, shape)) readQuoted(source, header, shape, take);
  else {
    for (const { text, number } of linesOf(source, header.line))
      take(shape.rejoin(text.split(header.delimiter)), number);
  }
}

function readQuoted(source: LogText, header: Header, shape: RowShape, take: TakeRow): void {
  let line = header.line.number + 1;
  try {
    parse(source.bytes.subarray(header.line.end), {
      delimiter: header.delimiter,
      record_delimiter: ['\n', '\r\n'],
      relax_column_count: true,
      relax_quotes: true,
      max_record_size: MAX_LINE_BYTES,
      on_record: (row: string[]) => {
        take(shape.rejoin(row), line);
        line += row.reduce(
          (lines, cell) => lines + (cell.includes('\n') ? cell.split('\n').length - 1 : 0),
          1,
        );
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new InputError(`${source.file}:${line}: a quote opens in this row and does not close`);
  }
}

/**
 * Whether the file has quotes, and they are CSV's. sacct never quotes, which shows in a whole row that leaves
 * a quote open and has another whole row after it. As CSV, that quote would swallow the rows up to the next.
 */
function usesQuotes(source: LogText, { line, delimiter }: Header, shape: RowShape): boolean {
  if (lineWith(source, '"', line) === undefined) return false;
  const isWholeRow = (text: string): boolean => shape.fits(shape.rejoin(text.split(delimiter)));
  let isOpen = false;
  for (const { text } of linesOf(source, line)) {
    if (text.trim() === '') continue;
    if (isOpen && isWholeRow(text)) return false;
    isOpen =
      text.split('"').length % 2 === 0 && (delimiter + text).includes(`${delimiter}"`) && isWholeRow(text);
  }
  return !isOpen;
}

/** Cells may be empty or hold spaces, so each line is cut in the first way that gives a sound row. */
function readSpaced(source: LogText, header: Header, shape: RowShape, take: TakeRow): void {
  const edges = headingEdges(header);
  let ruler: number[] | undefined;
  const cuts: ((text: string) => string[] | undefined)[] = [
    (text) => ruler && cutAt(text, ruler),
    // sacct pads to a count of bytes, not of letters.
    (text) =>
      ruler &&
      cutAt(Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte)).join(''), ruler),
    (text) => splitLine(text, SPACES),
    (text) => text.trim().split(/\s{2,}/),
    (text) => cutAt(text, edges.left),
    (text) => cutAt(text, edges.right),
    (text) => shape.rejoin(splitLine(text, SPACES)),
  ];
  const rowOf = (text: string): string[] => {
    for (const cut of cuts) {
      const row = cut(text);
      if (row && shape.fits(row)) return row;
    }
    return (ruler && /\d/.test(text) && cutAt(text, ruler)) || splitLine(text, SPACES);
  };
  for (const { text, number } of linesOf(source, header.line)) {
    const offsets = rulerOffsets(text);
    if (offsets) ruler = offsets;
    else if (!/^\s*#/.test(text) && text.trim() !== header.line.text.trim()) take(rowOf(text), number);
  }
}

/** Where the columns begin if their cells line up with the left, or with the right, of their headings. */
function headingEdges({ line, headings }: Header): Record<'left' | 'right', number[]> {
  const left: number[] = [];
  const right = [0];
  for (const [column, heading] of headings.entries()) {
    left.push(line.text.indexOf(heading, right[column]));
    right.push(left[column] + heading.length);
  }
  return { left, right: right.slice(0, -1) };
}
