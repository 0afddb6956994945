import { InputError } from '../../../support/errors.js';
import type { JobLogBuilder } from '../job-log.js';
import type { LogText } from '../log-text.js';
import { neededRoles } from './columns.js';
import type { Header } from './header.js';
import type { Role } from './headings.js';
import { forEachRow } from './rows.js';
import { SPACES } from './split-line.js';

/** A remark or a Markdown fence, but not a spreadsheet's #VALUE! or #N/A. */
const COMMENT = /^(#(?![A-Z/0]+[!?]$|N\/A$|#+$)|```)/;
const BLANK_OR_RULE = /^\s*(:?[-=]{2,}:?\s*)?$/;
const TOTAL = /^\s*(grand )?(total|sum)s?:?\s*$/i;

/** The cells that jobs are made from, as text: how to read one can depend on any other. */
export interface Cells extends Partial<Record<Role, string[]>> {
  /** The line of each row. */
  lines: number[];
  /** The lines on which the headings come again. */
  repeatedHeaders: number[];
  arrival: string[];
}

/** Collects the rows under the header. Blank rows, comments and repeats of the header are not records. */
export function collectCells(source: LogText, header: Header, log: JobLogBuilder): Cells {
  const { delimiter, headings, columns } = header;
  const cells: Cells = { lines: [], repeatedHeaders: [], arrival: [] };
  const kept = rolesToKeep(header).flatMap((role) => {
    const index = columns[role]?.index;
    if (index === undefined) return [];
    cells[role] = [];
    return [{ index, values: cells[role] }];
  });
  const lastNeeded = Math.max(...neededRoles(columns).map((role) => columns[role]?.index ?? 0));
  const isArrivalHeading = (cell: string): boolean => cell.trim() === columns.arrival.heading;
  let endsWithTotal = false;

  forEachRow(source, header, (row, line) => {
    if (row.every((cell) => BLANK_OR_RULE.test(cell))) return;
    if (COMMENT.test(row[0]) && (row.length <= lastNeeded || columns.arrival.index === 0)) return;
    if (row.some(isArrivalHeading) && !row.some((cell) => /^\s*\d/.test(cell))) {
      if (kept.every(({ index }) => row[index]?.trim() === headings[index])) {
        cells.repeatedHeaders.push(line);
        return;
      }
      throw new InputError(
        `${source.file}:${line}: these headings differ from those on line ${header.line.number}; ` +
          'logs that are joined into one file need the same columns in the same order',
      );
    }
    if (row.slice(headings.length).some((cell) => cell.trim() !== '')) {
      throw new InputError(
        `${source.file}:${line}: ${row.length} cells under ${headings.length} headings, so it is not clear which is ` +
          `which; a value that holds a "${delimiter}"${delimiter === ',' ? ', such as a decimal comma,' : ''} needs quotes`,
      );
    }
    // Between spaces, there is no telling which cells a short row lacks.
    if (row.length <= (delimiter === SPACES ? headings.length - 1 : lastNeeded)) {
      log.reject(line, `only ${row.length} of the ${headings.length} cells are there`);
      return;
    }
    endsWithTotal = TOTAL.test(row[0]);
    cells.lines.push(line);
    // Normalizing turns full-width digits and unusual spaces into plain ones.
    for (const { index, values } of kept) values.push((row[index] ?? '').normalize('NFKC').trim());
  });
  if (endsWithTotal) {
    log.notes.push(`Left out the row of totals on line ${cells.lines.pop()}.`);
    for (const { values } of kept) values.pop();
  }
  return cells;
}

function rolesToKeep({ columns, delimiter }: Header): Role[] {
  const identity: Role[] = columns.id ? ['id', 'idScope', 'start'] : [];
  // Fixed-width output cuts long job numbers short.
  const stepHints: Role[] = !columns.id || delimiter === SPACES ? ['name', 'owner'] : [];
  return [
    ...new Set<Role>([...neededRoles(columns), 'requestedTime', 'bandwidth', ...identity, ...stepHints]),
  ];
}
