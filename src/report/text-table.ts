/** Text for a terminal of 80 columns. */
import { sum } from '../core/support/sum.js';
import { plural } from '../core/support/words.js';

const INDENT = '  ';
const GAP = '  ';
/** Lines leave room to be indented once. */
const WIDTH = 80 - INDENT.length;
const NARROWEST_WRAPPED_COLUMN = 16;

type Row = readonly string[];

/** A line for the rows of a table that were not shown, if there are any. */
export function leftOut(count: number, what: string): string[] {
  return count > 0 ? [`(--json has the other ${plural(count, what)})`] : [];
}

/** Where a line may break, from the best place to the last resort, which is within a list such as `0,2,4`. */
export const BREAKS = {
  prose: [/(?= )/, /(?<=,)/],
  list: [/(?<=,)(?= )/, /(?= )/, /(?<=,)/],
  /** A command in backquotes counts as a word, so that it can be copied. */
  message: [/( *(?:`[^`]*`|[^ ])+)/],
};

/** Breaks text into lines. A word that is longer than a line, such as a path, stays whole. */
export function wrapped(text: string, width = WIDTH, breaks = BREAKS.prose): string[] {
  const pieces = breaks.reduce(
    (parts, place) => parts.flatMap((part) => (part.length > width ? part.split(place) : part)),
    [text],
  );
  const lines = [''];
  for (const piece of pieces.filter(Boolean)) {
    const line = lines[lines.length - 1];
    if (line === '' || line.length + piece.length <= width) lines[lines.length - 1] += piece;
    else lines.push(piece.trimStart());
  }
  return lines;
}

/**
 * Lines of aligned columns: words to the left, and then numbers to the right. In a table that is too wide the
 * widest column of words is wrapped, and the columns that still do not fit continue in a table below.
 */
export function textTable(rows: readonly Row[], wordColumns = 1): string[] {
  const widths = widthsOf(rows);
  const widest = widths.indexOf(Math.max(...widths.slice(0, wordColumns)));
  const room = WIDTH - (lineWidth(widths) - widths[widest]);
  const lines = rows.flatMap((row) => wrappedRow(row, widest, Math.max(NARROWEST_WRAPPED_COLUMN, room)));
  const narrowed = widthsOf(lines);
  const tooFar = narrowed.findIndex(
    (_, column) => column > wordColumns && lineWidth(narrowed.slice(0, column + 1)) > WIDTH,
  );
  if (tooFar < 0) return lines.map((line) => aligned(line, narrowed, wordColumns));
  const first = rows.map((row) => row.slice(0, tooFar));
  const rest = rows.map((row) => row.toSpliced(wordColumns, tooFar - wordColumns));
  return [...textTable(first, wordColumns), '', ...textTable(rest, wordColumns)];
}

/** Labels with their values in one column. */
export function labelled(pairs: readonly (readonly [string, string])[]): string[] {
  return textTable(pairs, 2);
}

export function indented(lines: readonly string[]): string[] {
  return lines.map((line) => (line ? INDENT + line : line));
}

/** The parts that have any lines, with a blank line between each two. */
export function paragraphs(parts: readonly (readonly string[])[]): string {
  return parts.flatMap((lines) => (lines.length > 0 ? lines.join('\n') : [])).join('\n\n');
}

function widthsOf(rows: readonly Row[]): number[] {
  return rows[0].map((_, column) => rows.reduce((most, row) => Math.max(most, row[column].length), 0));
}

function lineWidth(widths: number[]): number {
  return sum(widths) + GAP.length * (widths.length - 1);
}

function wrappedRow(row: Row, column: number, width: number): Row[] {
  if (column < 0) return [row];
  return wrapped(row[column], width, BREAKS.list).map((text, line) =>
    (line === 0 ? row : row.map(() => '')).with(column, text),
  );
}

function aligned(row: Row, widths: readonly number[], wordColumns: number): string {
  return row
    .map((cell, column) =>
      column < wordColumns ? cell.padEnd(widths[column]) : cell.padStart(widths[column]),
    )
    .join(GAP)
    .trimEnd();
}
