import type { LogOptions } from '../../schema/log.js';
import type { Warning } from '../../support/warning.js';
import { formatNumber, plural } from '../../support/words.js';
import type { LogFacts, ReadLog, SkipReason } from '../job-list.js';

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
  const total = lost.reduce((sum, [, count]) => sum + count, 0);
  const reasons = lost.map(([reason, count]) => `${reason}: ${formatNumber(count)}`).join(', ');
  const message = `the results leave out ${formatNumber(total)} of the log's ${plural(total + usedJobs, 'job')} (${reasons})`;
  return [{ code: 'skipped-jobs', message }];
}
