import { InputError } from '../../support/errors.js';
import { plural } from '../../support/words.js';
import type { BandwidthColumn, ReadLog, SkipReason } from '../job-list.js';

/** One job as the log gives it, with times in seconds. */
export interface LoggedJob {
  line: number;
  arrival: number;
  parallelism: number;
  work: number;
  requestedTime: number;
}

/** What a log tells of its machine's size. */
export interface LoggedMachine {
  /** SWF's MaxProcs, else its MaxNodes. */
  statedProcessors?: number;
  largestJob: number;
}

/** The usable jobs of a log in arrival order, before any option or machine is applied. */
export interface JobLog {
  format: ReadLog['format'];
  jobs: Record<keyof LoggedJob, Float64Array>;
  bandwidths?: BandwidthColumn;
  skipped: Partial<Record<SkipReason, number>>;
  machine: LoggedMachine;
  notes: string[];
}

/** Takes a log's records one by one, and accounts for each as a job or under a reason for skipping it. */
export class JobLogBuilder {
  readonly notes: string[] = [];
  private readonly columns: Record<keyof LoggedJob, number[]> = {
    line: [],
    arrival: [],
    parallelism: [],
    work: [],
    requestedTime: [],
  };
  private readonly skipped: JobLog['skipped'] = {};
  private firstFault?: { line: number; cause: string };

  constructor(
    private readonly file: string,
    private readonly format: JobLog['format'],
  ) {}

  /** A value that the log does not have is negative, as in SWF. */
  add({ line, arrival, parallelism, work, requestedTime }: LoggedJob): void {
    if (parallelism <= 0) this.skip('no processors');
    else if (!Number.isInteger(parallelism))
      this.reject(line, `${parallelism} is not a whole number of processors`);
    else if (work <= 0) this.skip('no run time');
    else if (arrival < 0) this.skip('no arrival time');
    else {
      this.columns.line.push(line);
      this.columns.arrival.push(arrival);
      this.columns.parallelism.push(parallelism);
      this.columns.work.push(work);
      this.columns.requestedTime.push(Number.isFinite(requestedTime) ? Math.max(0, requestedTime) : 0);
    }
  }

  skip(reason: SkipReason, count = 1): void {
    if (count > 0) this.skipped[reason] = (this.skipped[reason] ?? 0) + count;
  }

  /** Skips a record that cannot be understood. */
  reject(line: number, cause: string): void {
    this.skip('malformed');
    this.firstFault ??= { line, cause };
  }

  finish(statedProcessors?: number): JobLog {
    const { columns, skipped, notes, firstFault } = this;
    const { line, arrival, parallelism, work } = columns;
    if (line.length === 0) throw this.noJobs();
    if (firstFault) {
      const count = plural(skipped.malformed ?? 0, 'malformed line');
      notes.push(`Skipped ${count}, starting with line ${firstFault.line}: ${firstFault.cause}.`);
    }
    const order = line.map((_, job) => job).sort((a, b) => arrival[a] - arrival[b] || line[a] - line[b]);
    if (order.some((job, rank) => rank > 0 && line[job] < line[order[rank - 1]])) {
      notes.push('The log is not in order of arrival, so its jobs were sorted.');
    }
    const sorted = (column: number[]): Float64Array =>
      new Float64Array(order.length).map((_, rank) => column[order[rank]]);
    return {
      format: this.format,
      jobs: {
        line: sorted(line),
        arrival: sorted(arrival),
        parallelism: sorted(parallelism),
        work: sorted(work),
        requestedTime: sorted(columns.requestedTime),
      },
      skipped,
      machine: { statedProcessors, largestJob: parallelism.reduce((a, b) => Math.max(a, b)) },
      notes,
    };
  }

  private noJobs(): InputError {
    const { file, firstFault } = this;
    if (firstFault) {
      return new InputError(`${file}:${firstFault.line}: ${firstFault.cause}; the log has no usable job`);
    }
    const reasons = Object.entries(this.skipped).map(
      ([reason, count]) => `${reason}: ${plural(count, 'line')}`,
    );
    return new InputError(
      `${file}:1: the log has no usable job${reasons.length ? ` (${reasons.join(', ')})` : ''}`,
    );
  }
}
