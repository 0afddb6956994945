import { isOneOf, neededRoles } from './columns.js';
import type { Header } from './header.js';
import { FREE_TEXT } from './headings.js';
import { isMissing } from './values.js';

const LIKE_A_COUNT = /^(-?[\d.,]+[KM]?|[\d -]+-[\d -]+|.*=.*)$/;
const LIKE_A_TIME = /^(-?[\d.]|P[\dT]|[A-Z][a-z]{2,8},? .*\d)/;

/** What a row looks like when its cells are under the right headings. */
export class RowShape {
  private readonly patterns: [index: number, pattern: RegExp][];
  /** The columns that may have been split at a separator in their own text. */
  private readonly freeText: number[];

  constructor(private readonly header: Header) {
    const { columns, headings, delimiter, tool } = header;
    this.patterns = neededRoles(columns).map((role) => [
      columns[role]?.index ?? 0,
      role === 'parallelism' ? LIKE_A_COUNT : LIKE_A_TIME,
    ]);
    // Programs that separate by commas or semicolons quote their text, except for sacct.
    const neverQuotes = !',;'.includes(delimiter) || tool?.name === 'sacct';
    this.freeText = neverQuotes
      ? [...headings.keys()].filter((index) => isOneOf(headings[index], FREE_TEXT))
      : [];
  }

  fits(row: string[]): boolean {
    return (
      row.length === this.header.headings.length &&
      this.patterns.every(
        ([index, pattern]) => pattern.test(row[index].trim()) || isMissing(row[index].trim()),
      )
    );
  }

  /** Puts a row's surplus cells back into the text that they came from, if only one reading makes sense. */
  rejoin(row: string[]): string[] {
    const surplus = row.length - this.header.headings.length;
    if (surplus <= 0) return row;
    const readings = this.freeText
      .map((at) =>
        row.toSpliced(at, surplus + 1, row.slice(at, at + surplus + 1).join(this.header.delimiter)),
      )
      .filter((reading) => this.fits(reading));
    const [first] = readings;
    const agree = readings.every((reading) =>
      this.patterns.every(([index]) => reading[index] === first[index]),
    );
    return first && agree ? first : row;
  }
}
