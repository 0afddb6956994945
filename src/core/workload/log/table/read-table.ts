/** A job log with a row of headings: CSV, or columns set apart by bars, tabs or spaces. */
import type { LogOptions } from '../../../schema/log.js';
import { InputError } from '../../../support/errors.js';
import { plural, quote } from '../../../support/words.js';
import { type JobLog, JobLogBuilder } from '../job-log.js';
import type { LogText } from '../log-text.js';
import { readBandwidths } from './bandwidths.js';
import { collectCells } from './cells.js';
import { type Column, isOneOf, lengthRoles } from './columns.js';
import { Duplicates } from './duplicates.js';
import type { Header } from './header.js';
import { GPU_COUNTS } from './headings.js';
import { earlierAttempts } from './launch-attempts.js';
import { RecordReader } from './record-reader.js';
import { stepTest, withStepNumbers } from './slurm-steps.js';

/** As seconds since 1970 this is past the year 5000; as milliseconds it is in 1973. */
const IMPLAUSIBLE_SECONDS = 1e11;
/** A spreadsheet's numbers for the first days of 2000 and 2050. */
const SERIAL_DATES = { first: 36_526, last: 54_789 };

export function readTable(source: LogText, found: Header, options: LogOptions): JobLog {
  const header = withStepNumbers(found, source);
  const { file } = source;
  const isSacct = header.tool?.name === 'sacct';
  const log = new JobLogBuilder(file, 'csv');
  const cells = collectCells(source, header, log);
  const reader = new RecordReader(file, header, cells, options);
  const isStep = stepTest(cells, isSacct);
  const duplicates = new Duplicates(cells, header, log);
  const retried = earlierAttempts(source, header);
  let unreadRequests = 0;

  for (const [row, line] of cells.lines.entries()) {
    if (isStep(row)) {
      log.skip('part of another job');
      continue;
    }
    if (retried.has(line)) {
      log.skip('earlier attempt');
      continue;
    }
    const record = reader.read(row);
    if (typeof record === 'string') {
      log.reject(line, record);
      continue;
    }
    if (!Number.isFinite(record.requestedTime)) unreadRequests++;
    duplicates.add(row, record);
  }
  duplicates.settle();

  const result = log.finish();
  refuseSerialDates(result, header.columns.arrival, file);
  if (reader.hasCompactDates)
    result.notes.push(`Arrivals such as ${quote(cells.arrival[0])} are read as dates.`);
  result.notes.push(...notesOnColumns(header, result), ...notesOnRequests(header, result, unreadRequests));
  return { ...result, bandwidths: readBandwidths(file, header, cells, result.jobs.line, options) };
}

/** A date that has lost its format is saved as a count of days, which would pass for seconds. */
function refuseSerialDates({ jobs }: JobLog, { heading, unitSeconds }: Column, file: string): void {
  const allFit = jobs.arrival.every((time) => time >= SERIAL_DATES.first && time <= SERIAL_DATES.last);
  if (unitSeconds !== undefined || !allFit || jobs.arrival.every(Number.isInteger)) return;
  throw new InputError(
    `${file}:${jobs.line[0]}: ${jobs.arrival[0]} and the other arrivals may be seconds or a spreadsheet's ` +
      `dates; head the column ${quote(`${heading} (s)`)} or ${quote(`${heading} (days)`)}`,
  );
}

function notesOnColumns({ columns, tool }: Header, { jobs, skipped }: JobLog): string[] {
  const notes = [columns.arrival, ...lengthRoles(columns).flatMap((role) => columns[role] ?? [])]
    .filter(({ heading, unitSeconds }) => unitSeconds === undefined && /[([]/.test(heading))
    .map(
      ({ heading }) => `The heading ${quote(heading)} names no known unit; its numbers are taken as seconds.`,
    );
  if (columns.parallelism && isOneOf(columns.parallelism.heading, GPU_COUNTS)) {
    notes.push(
      `The log counts no CPUs, so each GPU under ${quote(columns.parallelism.heading)} is a processor.`,
    );
  }
  if (columns.work && columns.runTime) {
    notes.push(
      `The work is read from ${quote(columns.work.heading)}; ${quote(columns.runTime.heading)} is not used.`,
    );
  }
  if (jobs.arrival[0] > IMPLAUSIBLE_SECONDS) {
    const { heading } = columns.arrival;
    notes.push(
      `Arrivals are taken as seconds. If they are milliseconds, head them ${quote(`${heading} (ms)`)}.`,
    );
  }
  if (!columns.id && (tool?.name === 'sacct' || skipped['part of another job'])) {
    notes.push(
      'The log has no JobID, so a job step or a repeated row may be counted as a job. ' +
        "sacct's --allocations leaves the steps out.",
    );
  }
  if (skipped.duplicate)
    notes.push(`Left out ${plural(skipped.duplicate, 'repeated row')} of jobs that are listed twice.`);
  return notes;
}

function notesOnRequests({ columns }: Header, { jobs }: JobLog, unread: number): string[] {
  if (!columns.requestedTime) return [];
  const { heading } = columns.requestedTime;
  const notes =
    unread > 0 ? [`Could not read ${plural(unread, 'requested time')} under ${quote(heading)}.`] : [];
  const overruns = jobs.requestedTime.filter(
    (time, job) => time > 0 && jobs.work[job] > 2 * time * jobs.parallelism[job],
  );
  if (overruns.length > jobs.work.length / 4) {
    notes.push(
      `Many jobs ran far longer than their ${quote(heading)}. If it is in minutes, head it ${quote(`${heading} (min)`)}.`,
    );
  }
  return notes;
}
