/** The Standard Workload Format of the Parallel Workloads Archive, version 2.2. */
import { plural, quote } from '../../support/words.js';
import { type JobLog, JobLogBuilder, type LoggedJob } from './job-log.js';
import { type LogText, linesOf } from './log-text.js';

export const SWF_FIELD_COUNT = 18;
/** Positions of the fields that are read, from 0. */
export const SWF_FIELD = { id: 0, submit: 1, runTime: 3, allocated: 4, requested: 7, status: 10 } as const;
const NEEDED_FIELDS = Object.values(SWF_FIELD);
const REQUESTED_TIME_FIELD = 8;
const PRECEDING_JOB_FIELD = 16;
/** These mark one burst of a job that was preempted. */
const PARTIAL_STATUSES = [2, 3, 4];

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d{1,2})?$/i;
const MACHINE_SIZE = /^;\s*(MaxProcs|MaxNodes)\s*:\s*([1-9]\d{0,8})\b/i;
const HEADER_FIELD = /^\s*;\s*(Version|Computer|MaxJobs|MaxRecords|MaxProcs|MaxNodes|UnixStartTime)\s*:/i;

function fieldsOf(text: string): string[] {
  return text.trim().split(/\s+/, SWF_FIELD_COUNT);
}

/** Whether a line is a record or a header comment of this format. */
export function looksLikeSwf(text: string): boolean {
  const fields = fieldsOf(text);
  const isRecord = fields.length === SWF_FIELD_COUNT && NEEDED_FIELDS.every((at) => NUMBER.test(fields[at]));
  return isRecord || HEADER_FIELD.test(text);
}

export function readSwf(source: LogText): JobLog {
  const log = new JobLogBuilder(source.file, 'swf');
  const sizes = new Map<string, number>();
  const bursts = new Bursts();
  let inRecords = false;
  let unallocated = 0;
  let dependent = 0;

  for (const { text, number: line } of linesOf(source)) {
    const fields = fieldsOf(text);
    if (fields[0] === '' || /^[;#]/.test(fields[0])) {
      const size = MACHINE_SIZE.exec(text.trim());
      if (size) sizes.set(size[1].toLowerCase(), Number(size[2]));
      continue;
    }
    // Titles and column names come before the first record, and are not records themselves.
    inRecords ||= NUMBER.test(fields[SWF_FIELD.submit] ?? '') && NUMBER.test(fields[SWF_FIELD.runTime] ?? '');
    if (!inRecords) continue;
    const fault = faultOf(fields);
    if (fault) {
      log.reject(line, fault);
      continue;
    }
    const [id, arrival, runTime, allocated, requested, status] = NEEDED_FIELDS.map((at) =>
      Number(fields[at]),
    );
    const parallelism = allocated < 0 ? requested : allocated;
    if (allocated < 0 && requested > 0 && runTime > 0) unallocated++;
    if (Number(fields[PRECEDING_JOB_FIELD]) > 0) dependent++;
    const work = Math.max(0, runTime) * Math.max(0, parallelism);
    const requestedTime = Number(fields[REQUESTED_TIME_FIELD]);
    const record = { line, arrival, parallelism, work, requestedTime };
    if (PARTIAL_STATUSES.includes(status)) {
      bursts.add(id, record);
    } else {
      bursts.noteWholeJob(id);
      log.add(record);
    }
  }
  bursts.settle(log);
  if (unallocated > 0) {
    log.notes.push(`Used the requested processors of ${plural(unallocated, 'job')} with no allocated count.`);
  }
  if (dependent > 0) {
    log.notes.push(
      `Ignored the preceding job of ${plural(dependent, 'job')}: each arrives at its submit time.`,
    );
  }
  return log.finish(sizes.get('maxprocs') ?? sizes.get('maxnodes'));
}

function faultOf(fields: string[]): string | undefined {
  if (fields.length <= SWF_FIELD.status) {
    return `${plural(fields.length, 'field')} where SWF has ${SWF_FIELD_COUNT}`;
  }
  const bad = NEEDED_FIELDS.find((at) => !NUMBER.test(fields[at]) || !Number.isFinite(Number(fields[at])));
  return bad === undefined ? undefined : `field ${bad + 1} is ${quote(fields[bad])}, not a number`;
}

/** A preempted job has a line for each burst, and should have one more for the whole. */
class Bursts {
  private readonly sums = new Map<number, { job: LoggedJob; lines: number }>();
  private readonly wholeJobs: number[] = [];

  add(id: number, burst: LoggedJob): void {
    const sum = this.sums.get(id);
    if (!sum) {
      this.sums.set(id, { job: burst, lines: 1 });
      return;
    }
    sum.lines++;
    sum.job.work += burst.work;
    sum.job.parallelism = Math.max(sum.job.parallelism, burst.parallelism);
  }

  noteWholeJob(id: number): void {
    this.wholeJobs.push(id);
  }

  /** Bursts are added up into a job only where the log has no line for the whole. */
  settle(log: JobLogBuilder): void {
    const summarized = new Set(this.wholeJobs.filter((id) => this.sums.has(id)));
    for (const [id, { job, lines }] of this.sums) {
      if (!summarized.has(id)) log.add(job);
      log.skip('part of another job', summarized.has(id) ? lines : lines - 1);
    }
  }
}
