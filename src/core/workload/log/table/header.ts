/** Finds the row of headings in a table. */

import { GUESSED_ENCODING } from '../../../support/decode-text.js';
import { InputError } from '../../../support/errors.js';
import { eitherOf, quote } from '../../../support/words.js';
import { SACCT_COMMAND } from '../foreign-formats.js';
import type { LogLine, LogText } from '../log-text.js';
import { MissingOptionError } from '../missing-option.js';
import {
  type ChosenHeadings,
  type Column,
  type Columns,
  findColumns,
  isOneOf,
  missingRoles,
  neededRoles,
  splitUnit,
  toolOf,
} from './columns.js';
import { type Tool, USUAL_HEADINGS } from './headings.js';
import { cutAt, rulerOffsets, SPACES, splitLine } from './split-line.js';

const DELIMITERS = [',', ';', '\t', '|'];
const MAX_HEADER_LENGTH = 20_000;
const MOST_HEADINGS_SHOWN = 60;
const TITLE_LINES = 10;
/** A log can do without these, but not if the user has named them. */
const OPTIONAL_ROLES = ['start', 'end', 'requestedTime', 'bandwidth', 'id'] as const;

/** A row that may be the header, with the columns that it names. */
export interface HeaderRow {
  line: LogLine;
  delimiter: string;
  headings: string[];
  tool?: Tool;
  columns: Columns;
}

export interface Header extends HeaderRow {
  columns: Columns & { arrival: Column };
}

/** Of the given lines, the first that names the most of the needed columns. */
export function likeliestHeader(lines: LogLine[], chosen: ChosenHeadings = {}): HeaderRow | undefined {
  const shortLines = lines.filter(({ text }) => text.length <= MAX_HEADER_LENGTH);
  let best: { row: HeaderRow; faults: number } | undefined;
  // Spaces come last, since any sentence splits at them.
  for (const delimiters of [DELIMITERS, [SPACES]]) {
    for (const [index, line] of shortLines.entries()) {
      if (!/\p{L}/u.test(line.text) && Object.keys(chosen).length === 0) continue;
      const below = shortLines.slice(index + 1);
      for (const { delimiter, headings } of splitsOf(line, below[0], delimiters)) {
        const tool = toolOf(headings);
        const row = { line, delimiter, headings, tool, columns: findColumns(headings, chosen, tool) };
        const missing = missingRoles(row.columns).length;
        // A command line that was saved with its output names the columns too, but no rows like it follow.
        const hasRows = below
          .slice(0, 5)
          .some(({ text }) => text.split(delimiter).length >= headings.length - 1);
        if (missing === 0 && hasRows) return withUnitsRow(row, below[0]);
        const isPlausible = missing < (delimiter === SPACES && !tool ? 2 : 3);
        if (isPlausible && missing < (best?.faults ?? Infinity)) best = { row, faults: missing };
      }
    }
  }
  return best?.row;
}

/** The first line that heads rows of as many cells, for a table in which no heading is known. */
export function unknownHeader(lines: LogLine[]): HeaderRow | undefined {
  for (const [index, line] of lines.slice(0, TITLE_LINES).entries()) {
    const below = lines.slice(index + 1, index + 4);
    for (const { delimiter, headings } of splitsOf(line, below[0], DELIMITERS)) {
      const isRow = ({ text }: LogLine): boolean =>
        /\d/.test(text) && splitLine(text, delimiter).length === headings.length;
      const areWords = headings.length >= 3 && headings.every((heading) => /^(\p{L}|$)/u.test(heading));
      if (areWords && below.length > 0 && below.every(isRow))
        return { line, delimiter, headings, columns: {} };
    }
  }
  return undefined;
}

/** Refuses a header that lacks a column, or has one twice. */
export function checkHeader(row: HeaderRow, chosen: ChosenHeadings | undefined, source: LogText): Header {
  const { headings, columns, tool } = row;
  const place = `${source.file}:${row.line.number}`;
  const unfound = OPTIONAL_ROLES.filter((role) => chosen?.[role] && !columns[role]).map((role) => [role]);
  const missing = [...unfound, ...missingRoles(columns)];
  const [roles] = missing;
  if (roles || !columns.arrival) {
    const named = roles.flatMap((role) => chosen?.[role] ?? []);
    const expected = named.length > 0 ? named : roles.flatMap((role) => USUAL_HEADINGS[role].slice(0, 3));
    const shown = headings.slice(0, MOST_HEADINGS_SHOWN).map(quote);
    throw new MissingOptionError(
      `${place}: no column is headed ${eitherOf(expected.map(quote))}; the headings are ${shown.join(', ')}` +
        (source.encoding === GUESSED_ENCODING ? ' (if they look garbled, save the file as UTF-8)' : '') +
        '. Name the right one in ' +
        eitherOf(roles.map((role) => `workload.traceOptions.columns.${role}`)) +
        (tool?.name === 'sacct' ? `, or ask sacct for the columns:\n  ${SACCT_COMMAND}` : ''),
      shown,
      missing.map((choice) => `columns.${choice.at(-1)}`),
    );
  }
  for (const { index, heading } of neededRoles(columns).flatMap((role) => columns[role] ?? [])) {
    const twin = headings.findLastIndex((other) => isOneOf(other, [heading]));
    if (twin !== index) {
      throw new InputError(
        `${place}: columns ${index + 1} and ${twin + 1} are both headed ${quote(heading)}; rename one`,
      );
    }
  }
  return { ...row, columns: { ...columns, arrival: columns.arrival } };
}

/** The ways in which a line may be a row of headings. */
function splitsOf(
  { text }: LogLine,
  next: LogLine | undefined,
  delimiters: string[],
): Pick<HeaderRow, 'delimiter' | 'headings'>[] {
  return delimiters
    .filter((mark) => text.includes(mark))
    .flatMap((delimiter) => {
      if (delimiter !== SPACES) return [{ delimiter, headings: splitLine(text, delimiter) }];
      const ruler = next && rulerOffsets(next.text);
      const bare = text.replace(/^\s*#/, '').trim();
      const splits = [ruler && cutAt(text, ruler), bare.split(/\s{2,}/), splitLine(bare, SPACES)];
      return splits.flatMap((headings) => (headings ? [{ delimiter, headings }] : []));
    });
}

/** Some sheets give the units in a row of their own, under the headings, with a dash for none. */
function withUnitsRow(row: HeaderRow, next: LogLine): HeaderRow {
  if (/\d/.test(next.text)) return row;
  const cells = splitLine(next.text, row.delimiter);
  const units = cells.map((cell) => splitUnit(cell).unitSeconds);
  if (!units.some(Boolean) && !cells.includes('-')) return row;
  const columns = Object.entries(row.columns).map(([role, column]) => [
    role,
    column && { ...column, unitSeconds: units[column.index] ?? column.unitSeconds },
  ]);
  return { ...row, line: next, columns: Object.fromEntries(columns) };
}
