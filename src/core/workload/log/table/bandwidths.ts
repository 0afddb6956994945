/** Reads the column of memory bandwidths. */
import type { LogOptions } from '../../../schema/log.js';
import { InputError } from '../../../support/errors.js';
import { LIMITS } from '../../../support/limits.js';
import { quote } from '../../../support/words.js';
import type { BandwidthColumn } from '../../job-list.js';
import type { Cells } from './cells.js';
import type { Header } from './header.js';
import { decimalMarkOf } from './record-reader.js';
import { isMissing, readNumber } from './values.js';

/** `lines` has the line of each job. Undefined if the table has no such column, or an empty one. */
export function readBandwidths(
  file: string,
  header: Header,
  cells: Cells,
  lines: Float64Array,
  options: LogOptions,
): BandwidthColumn | undefined {
  const { bandwidth: column } = cells;
  const heading = header.columns.bandwidth?.heading;
  if (!column || heading === undefined || column.every(isMissing)) return undefined;
  const cellsByLine = new Map(cells.lines.map((line, row) => [line, column[row]]));
  try {
    const mark = options.decimal ?? decimalMarkOf(file, header, cells, ['work', 'runTime', 'bandwidth']);
    const values = lines.map((line) => {
      const cell = cellsByLine.get(line) ?? '';
      const value = readNumber(cell, mark);
      if (isMissing(cell) || value === -1) return Number.NaN;
      if (value >= 0 && value <= LIMITS.bandwidth) return value;
      throw new InputError(
        `${file}:${line}: ${quote(cell)} under ${quote(heading)} is not a bandwidth; write a plain number from 0 ` +
          'up, or rename the column if it is not the memory traffic of a thread',
      );
    });
    return { heading, values };
  } catch (fault) {
    if (!(fault instanceof InputError)) throw fault;
    return { heading, values: lines.map(() => Number.NaN), fault };
  }
}
