import { stringify } from 'csv-stringify/sync';

export type Cell = string | number | boolean | null | undefined;

/** A spreadsheet runs a cell that begins with one of these. */
const FORMULA_START = /^[=+\-@\t\r]/;

/** CSV lines in which users' text stays text. Numbers, negative ones too, stay numbers. */
export function csvLines(rows: readonly (readonly Cell[])[]): string {
  return stringify(rows as Cell[][], {
    cast: { boolean: String, string: (text) => (FORMULA_START.test(text) ? `'${text}` : text) },
  });
}
