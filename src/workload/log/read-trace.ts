import { stat } from 'node:fs/promises';
import { type TraceOptions, traceOptionsSchema } from '../../schema/trace.js';
import type { Trace } from '../job-list.js';
import type { JobLog, LoggedMachine } from './job-log.js';
import { selectJobs } from './select-jobs.js';

/** A sweep reads one log for each of its runs, so the last one is kept. */
let lastRead: { key: string; log: JobLog } | undefined;

/** The jobs of a log in SWF or CSV, for a machine of the given size. */
export async function readTrace(
  file: string,
  options: TraceOptions | undefined,
  processors: number,
): Promise<Trace> {
  const settings = options ?? traceOptionsSchema.parse({});
  return selectJobs(await readLog(file, settings), settings, processors, file);
}

export async function loggedMachine(file: string): Promise<LoggedMachine> {
  return (await readLog(file, traceOptionsSchema.parse({}))).machine;
}

async function readLog(file: string, options: TraceOptions): Promise<JobLog> {
  // A file that cannot be examined cannot be read either, and the reader says why.
  const stats = await stat(file).catch(() => undefined);
  const { format, columns, decimal, dateOrder } = options;
  const key = JSON.stringify([file, stats?.size, stats?.mtimeMs, format, columns, decimal, dateOrder]);
  if (lastRead?.key === key) return lastRead.log;
  const { parseLog } = await import('./parse-log.js');
  const log = await parseLog(file, options);
  lastRead = { key, log };
  return log;
}
