import type { LogOptions } from '../../schema/log.js';
import type { WorkloadSettings } from '../../schema/workload.js';
import { sum } from '../../support/sum.js';
import type { Warning } from '../../support/warning.js';
import { allOf, capitalised, formatNumber, formatPercent, plural } from '../../support/words.js';
import type { JobList, LogFacts, ReadLog, SkipReason } from '../job-list.js';

export const KEYS_THAT_ADD_WORK = ['initWork', 'finalWork', 'spread'] as const;

/** These leave out no job that the user meant to run. */
const HARMLESS: string[] = [
  'part of another job',
  'duplicate',
  'earlier attempt',
  'outside the range',
] satisfies SkipReason[];

export function ignoredOptions(format: ReadLog['format'], options: LogOptions | undefined): Warning[] {
  const tableKeys = ['columns', 'decimal', 'dateOrder'] as const;
  return tableKeys
    .filter((key) => format === 'swf' && options?.[key] !== undefined)
    .map((key) => ({
      code: 'ignored-key',
      message: `workload.traceOptions.${key} has no effect on an SWF log`,
    }));
}

export function skippedJobs({ skipped, usedJobs }: LogFacts): Warning[] {
  const lost = Object.entries(skipped).filter(([reason]) => !HARMLESS.includes(reason));
  if (lost.length === 0) return [];
  const total = sum(lost.map(([, count]) => count));
  const reasons = lost.map(([reason, count]) => `${reason}: ${formatNumber(count)}`).join(', ');
  const message = `the results leave out ${formatNumber(total)} of the log's ${plural(total + usedJobs, 'job')} (${reasons})`;
  return [{ code: 'skipped-jobs', message }];
}

/** Less than this part of the mean run time is worth only a note. */
const NOTABLE_ADDITION = 0.05;

/** These keys are easily left behind when a log takes the place of generated jobs. */
export function addedWork(
  workload: WorkloadSettings,
  { count, work, parallelism }: JobList,
): { notes: string[]; warnings: Warning[] } {
  const keys = KEYS_THAT_ADD_WORK.filter((key) => workload[key] > 0);
  if (keys.length === 0) return { notes: [], warnings: [] };
  const meanRunTime = work.reduce((total, own, job) => total + own / parallelism[job], 0) / count;
  const part = sum(keys.map((key) => workload[key])) / meanRunTime;
  const message =
    `the logged run times cover whole jobs, but ${allOf(keys.map((key) => `workload.${key}`))} can add ` +
    `${formatPercent(part)} to their mean; remove ${keys.length > 1 ? 'those keys' : 'that key'} to replay the log as it ran`;
  return part < NOTABLE_ADDITION
    ? { notes: [`${capitalised(message)}.`], warnings: [] }
    : { notes: [], warnings: [{ code: 'added-work', message }] };
}
