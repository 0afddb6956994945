import type { Loads } from '../core/placement/policy.js';
import { shellWord } from '../core/support/shell-word.js';
import { formatNumber, plural, quote } from '../core/support/words.js';
import type { EndedAttempt, Grant, WaitingJob } from '../launch/launched-job.js';
import type { PendingJobs } from '../launch/pending-jobs.js';
import type { LaunchTotals } from '../launch/totals.js';

export function launchSummary(totals: LaunchTotals, { skipped }: PendingJobs): string {
  const { ended, failed, retries } = totals;
  const retried = retries > 0 ? `, after ${plural(retries, 'retry', 'retries')}` : '';
  const earlier = skipped > 0 ? `; ${plural(skipped, 'other')} had succeeded before` : '';
  if (ended === 0) return `No job ran${earlier}.`;
  const mean = (total: number, decimals: number): string => formatNumber(total / ended, decimals);
  return (
    `${plural(ended, 'job')} ran, and ${failed > 0 ? formatNumber(failed) : 'none'} failed${retried}${earlier}.\n` +
    `Mean response time ${mean(totals.responseSeconds, 3)} s, of which ${mean(totals.waitSeconds, 3)} s ` +
    `waiting; mean threads ${mean(totals.threads, 1)}.`
  );
}

export function failureText(job: EndedAttempt, file: string): string {
  const details = [
    job.oomVictim === 'some process' && 'a process was killed for want of memory while it ran',
    job.hasLostOutput && 'some of its output was lost',
    job.errorFile && `see ${job.errorFile}`,
    job.willRetry && `attempt ${job.attempt + 1} follows`,
  ];
  return [
    `${named(job, file)} ${causeOf(job)} with exit status ${job.status}`,
    ...details.filter(Boolean),
  ].join('; ');
}

function causeOf({ hasTimedOut, timeout, oomVictim }: EndedAttempt): string {
  if (hasTimedOut) return `timed out after ${timeout} s,`;
  return oomVictim === 'job' ? 'was killed for want of memory,' : 'failed';
}

export function backgroundText(job: WaitingJob, file: string, explains: boolean): string {
  const explanation =
    ', which keeps its processors, and whose exit status cannot be known. ' +
    'To start a daemon on purpose, write: setsid PROGRAM >FILE 2>&1 &';
  return `${named(job, file)} waits only for a background process${explains ? explanation : ''}`;
}

function named({ line, command }: WaitingJob, file: string): string {
  return `${file}:${line}: ${quote(command)}`;
}

export function launchProgress(
  { ended, failed }: LaunchTotals,
  { known, skipped, file }: PendingJobs,
): string {
  const done = `${formatNumber(ended + skipped)} of ${plural(known, 'job')}${file.isRegular ? '' : ' so far'}`;
  return failed > 0 ? `${done}, ${formatNumber(failed)} failed` : done;
}

/** Each pool's threads and processors, in lines of at most `width` characters. */
export function poolLoadLines(loads: Loads, width: number): string[] {
  const cells = loads.pools.map((pool) => `pool ${pool}: ${loads.load(pool)}/${loads.size(pool)}`);
  const cellWidth = cells.reduce((most, cell) => Math.max(most, cell.length), 0) + 3;
  const perLine = Math.max(1, Math.floor(width / cellWidth));
  return Array.from({ length: Math.ceil(cells.length / perLine) }, (_, line) =>
    cells
      .slice(line * perLine, (line + 1) * perLine)
      .map((cell) => cell.padEnd(cellWidth))
      .join(''),
  );
}

/** A comment that gives the placement, and the command. */
export function placementText(job: WaitingJob & Grant, words: readonly string[]): string {
  const where = job.shares.map(({ pool, threads }) => `${threads} in pool ${pool}`).join(', ');
  const when = job.arrival > 0 ? `, at ${+job.arrival.toFixed(3)} s` : '';
  const variables = `NUMAPOOL_THREADS=${job.threads} NUMAPOOL_POOLS=${job.pools.join(',')}`;
  return (
    `# line ${job.line}${when}: wants ${plural(job.parallelism, 'thread')}, gets ${where}\n` +
    `${variables} ${words.map(shellWord).join(' ')}`
  );
}

export function otherLoadText(busyCpus: number): string {
  return `other load kept ${formatNumber(busyCpus, 1)} CPUs busy between the runs, so a quiet machine may give another answer`;
}
