import type { LogOptions } from '../../../schema/log.js';
import { InputError } from '../../../support/errors.js';
import { quote } from '../../../support/words.js';
import type { LoggedJob } from '../job-log.js';
import type { Cells } from './cells.js';
import { isOneOf, neededRoles } from './columns.js';
import { inferConvention, type Sample } from './convention.js';
import { areCompactDates, DATE_ORDER, type DateOrder, lacksYear, readDate } from './dates.js';
import type { Header } from './header.js';
import type { Role } from './headings.js';
import { countListed, DECIMAL_MARK, type DecimalMark, isMissing, readCount, readDuration } from './values.js';
import { ZoneCheck } from './zones.js';

const NOT_AVAILABLE = -1;
const TWO_PART_TIME = /^\d+:\d\d([.,]\d+)?$/;
const INSTANTS: Role[] = ['arrival', 'start', 'end'];

/** Turns the cells of a row into a job, by the conventions that the whole table shows. */
export class RecordReader {
  readonly hasCompactDates: boolean;
  private readonly roles: Role[];
  private readonly hasCpuLists: boolean;
  private readonly mark: DecimalMark;
  private readonly dateOrder: DateOrder;
  private readonly zones: ZoneCheck;

  constructor(
    private readonly file: string,
    private readonly header: Header,
    private readonly cells: Cells,
    options: LogOptions,
  ) {
    const { columns, tool } = header;
    this.zones = new ZoneCheck(file);
    this.roles = neededRoles(columns);
    this.hasCompactDates = columns.arrival.unitSeconds === undefined && areCompactDates(cells.arrival);
    // Batsim's allocated processors are their numbers, so that 13 is one processor.
    this.hasCpuLists =
      isOneOf(columns.parallelism?.heading ?? '', ['allocated processors', 'allocated resources']) &&
      (tool?.name === 'Batsim' || (cells.parallelism ?? []).some((cell) => /\d-\d/.test(cell)));

    const numeric = this.roles.filter((role) => role !== 'parallelism' || !this.hasCpuLists);
    const instants = this.roles.filter((role) => INSTANTS.includes(role));
    this.mark = options.decimal ?? decimalMarkOf(file, header, cells, numeric);
    this.dateOrder = options.dateOrder ?? inferConvention(DATE_ORDER, sampleOf(file, cells, instants));
  }

  /** The job of a row, or the reason why it cannot be read. A requested time that cannot be read is NaN. */
  read(row: number): LoggedJob | string {
    const values: Partial<Record<Role, number>> = {};
    for (const role of this.roles) {
      values[role] = this.valueOf(role, row);
      if (!Number.isFinite(values[role])) return this.faultOf(role, row);
    }
    const { arrival = NOT_AVAILABLE, start, end, cpuTime = 0 } = values;
    const runTime =
      start === undefined || end === undefined ? values.runTime : runTimeOf(arrival, start, end);
    const parallelism = values.parallelism ?? (runTime && runTime > 0 ? cpuTime / runTime : 0);
    const work = values.work ?? (runTime === undefined ? cpuTime : Math.max(0, runTime) * parallelism);
    return {
      line: this.cells.lines[row],
      arrival,
      parallelism,
      work,
      requestedTime: this.valueOf('requestedTime', row),
    };
  }

  private valueOf(role: Role, row: number): number {
    const cell = this.cells[role]?.[row];
    if (cell === undefined || isMissing(cell)) return NOT_AVAILABLE;
    if (role === 'parallelism') return this.hasCpuLists ? countListed(cell) : readCount(cell, this.mark);
    const { columns, tool } = this.header;
    if (!INSTANTS.includes(role)) {
      // sacct's times are [DD-[HH:]]MM:SS.
      const lacksHours = tool?.name === 'sacct' && /^\d\d:/.test(cell) && TWO_PART_TIME.test(cell);
      return readDuration(lacksHours ? `0:${cell}` : cell, this.mark, columns[role]?.unitSeconds);
    }
    const unitSeconds = columns[role]?.unitSeconds ?? columns.arrival.unitSeconds;
    const elapsed = this.hasCompactDates ? Number.NaN : readDuration(cell, this.mark, unitSeconds);
    if (!Number.isNaN(elapsed)) return elapsed;
    return readDate(cell, this.dateOrder, (zone) => this.zones.add(zone, this.cells.lines[row]));
  }

  /** A value with two meanings stops the reading, since the rest of its column has them too. */
  private faultOf(role: Role, row: number): string {
    const cell = this.cells[role]?.[row] ?? '';
    const place = `${this.file}:${this.cells.lines[row]}: ${quote(cell)}`;
    if (role !== 'parallelism' && TWO_PART_TIME.test(cell)) {
      throw new InputError(`${place} may be hours and minutes or minutes and seconds; write it as HH:MM:SS`);
    }
    if (lacksYear(cell)) throw new InputError(`${place} has no year; export the log with whole dates`);
    const value = `${quote(cell)} under ${quote(this.header.columns[role]?.heading ?? '')}`;
    if (cell.endsWith('+')) return `${value} was cut short, which sacct --parsable2 avoids`;
    return `${value} is not ${INSTANTS.includes(role) ? 'a time' : 'a number'}`;
  }
}

/** The decimal mark that the cells of these columns show. */
export function decimalMarkOf(file: string, { delimiter }: Header, cells: Cells, roles: Role[]): DecimalMark {
  // Programs that write a decimal comma do not separate by commas, or write units as in 1.234s.
  const isPlain = (cell: string): boolean =>
    cell.includes('.') && (delimiter === ',' || /\d[a-z]+$/.test(cell));
  return inferConvention(DECIMAL_MARK, sampleOf(file, cells, roles), isPlain);
}

function sampleOf(file: string, cells: Cells, roles: Role[]): Sample {
  const columns = roles.map((role) => cells[role]).filter((column) => column !== undefined);
  return { file, lines: cells.lines, columns };
}

/** Some logs give a job that never started a start of 0. */
function runTimeOf(arrival: number, start: number, end: number): number {
  return start < 0 || (start === 0 && arrival > 0) ? NOT_AVAILABLE : end - start;
}
