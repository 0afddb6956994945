import { plural } from '../support/words.js';

/** A line for the rows of a table that were not shown, if there are any. */
export function leftOut(count: number, what: string): string[] {
  return count > 0 ? [`(--json has the other ${plural(count, what)})`] : [];
}

/** Lines of aligned columns: the first to the left and the rest, which are numbers, to the right. */
export function textTable(rows: readonly (readonly string[])[], leftColumns = 1): string[] {
  const widths = rows[0].map((_, column) =>
    rows.reduce((most, row) => Math.max(most, row[column].length), 0),
  );
  return rows.map((row) =>
    row
      .map((cell, column) =>
        column < leftColumns ? cell.padEnd(widths[column]) : cell.padStart(widths[column]),
      )
      .join('  ')
      .trimEnd(),
  );
}

/** Labels with their values in one column. */
export function labelled(pairs: readonly (readonly [string, string])[]): string[] {
  return textTable(pairs, 2);
}

export function indented(lines: readonly string[]): string[] {
  return lines.map((line) => (line ? `  ${line}` : line));
}
