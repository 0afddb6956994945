/** The format of a launch's log: a CSV file with one line for each attempt that has ended. */
import { createHash } from 'node:crypto';
import { stringify } from 'csv-stringify/sync';
import type { EndedAttempt } from '../launched-job.js';

const seconds = (value: number): string => value.toFixed(6);

/** `arrival`, `parallelism` and `work` are what `workload.trace` reads. */
const COLUMNS = {
  line: (job) => job.line,
  arrival: (job) => seconds(job.arrival),
  start: (job) => seconds(job.start),
  end: (job) => seconds(job.end),
  parallelism: (job) => job.parallelism,
  threads: (job) => job.threads,
  pools: (job) => job.pools.join(' '),
  work: (job) => seconds(job.work),
  cpu_seconds: (job) => job.cpuSeconds?.toFixed(2),
  exit_status: (job) => job.status,
  command: (job) => job.text,
  digest: (job) => lineDigest(job.text),
} satisfies Record<string, (job: EndedAttempt) => string | number | undefined>;

const HEADINGS = Object.keys(COLUMNS);
export const HEADER = HEADINGS.join(',');

/** Stands for a job's line on resuming. As the last cell, it also shows that its row is whole. */
export function lineDigest(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 16);
}

export function rowOf(job: EndedAttempt): string {
  return stringify([Object.values(COLUMNS).map((cell) => cell(job))], { escape_formulas: true });
}

export interface AttemptRow {
  line: number;
  end: number;
  status: number;
  digest: string;
}

const ONE_CELL = /^(?:[^",]+|(?:"[^"]*")+)$/;

export function endsWithDigest(row: string): boolean {
  return /,[\da-f]{16}$/.test(row);
}

/** Undefined for what is not exactly one whole row. Only the command can be quoted, or hold a comma. */
export function parseRow(row: string): AttemptRow | undefined {
  const cells = row.split(',');
  const digest = cells[cells.length - 1];
  const command = cells.slice(HEADINGS.indexOf('command'), -1).join(',');
  const [line, end, status] = ['line', 'end', 'exit_status'].map((heading) =>
    Number.parseFloat(cells[HEADINGS.indexOf(heading)]),
  );
  const isWhole = ONE_CELL.test(command) && endsWithDigest(row);
  return isWhole && Number.isFinite(line + end + status) ? { line, end, status, digest } : undefined;
}
