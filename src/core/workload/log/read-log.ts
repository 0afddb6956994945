import { type LogOptions, logOptionsSchema } from '../../schema/log.js';
import type { Resources } from '../../support/resources.js';
import type { ReadLog } from '../job-list.js';
import type { JobLog, LoggedMachine } from './job-log.js';
import { selectJobs } from './select-jobs.js';

/** A sweep reads one log for each of its runs, so the last one is kept. */
let lastRead: { key: string; version: unknown; log: JobLog } | undefined;

/** The jobs of a log in SWF or CSV, for a machine of the given size. */
export async function jobsOfLog(
  file: string,
  options: LogOptions | undefined,
  processors: number,
  resources: Resources,
): Promise<ReadLog> {
  const settings = options ?? logOptionsSchema.parse({});
  return selectJobs(await readLog(file, settings, resources), settings, processors, file);
}

export async function loggedMachine(file: string, resources: Resources): Promise<LoggedMachine> {
  return (await readLog(file, logOptionsSchema.parse({}), resources)).machine;
}

async function readLog(file: string, options: LogOptions, resources: Resources): Promise<JobLog> {
  const version = await resources.versionOf(file);
  const { format, columns, decimal, dateOrder } = options;
  const key = JSON.stringify([file, format, columns, decimal, dateOrder]);
  if (lastRead?.key === key && lastRead.version === version) return lastRead.log;
  const { parseLog } = await import('./parse-log.js');
  const log = await parseLog(file, options, resources);
  lastRead = { key, version, log };
  return log;
}
