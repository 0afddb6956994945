import type { JobList } from '../launch/job-list.js';
import type { Placement, WaitingJob } from '../launch/launched-job.js';
import type { LaunchTotals } from '../launch/totals.js';
import type { Loads } from '../placement/policy.js';
import { shellWord } from '../support/shell-word.js';
import { formatNumber, plural } from '../support/words.js';

export function launchSummary(totals: LaunchTotals, { skipped }: JobList): string {
  const { ended, failed } = totals;
  const earlier = skipped > 0 ? `; ${plural(skipped, 'other')} had succeeded before` : '';
  if (ended === 0) return `No job ran${earlier}.`;
  const mean = (total: number, decimals: number): string => formatNumber(total / ended, decimals);
  return (
    `${plural(ended, 'job')} ran, and ${failed > 0 ? formatNumber(failed) : 'none'} failed${earlier}.\n` +
    `Mean response time ${mean(totals.responseSeconds, 3)} s, of which ${mean(totals.waitSeconds, 3)} s ` +
    `waiting; mean threads ${mean(totals.threads, 1)}.`
  );
}

export function launchProgress({ ended, failed }: LaunchTotals, { known, skipped, file }: JobList): string {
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
export function placementText(job: WaitingJob & Placement, words: readonly string[]): string {
  const where = job.shares.map(({ pool, threads }) => `${threads} in pool ${pool}`).join(', ');
  const when = job.arrival > 0 ? `, at ${+job.arrival.toFixed(3)} s` : '';
  const variables = `NUMAPOOL_THREADS=${job.threads} NUMAPOOL_POOLS=${job.pools.join(',')}`;
  return (
    `# line ${job.line}${when}: wants ${plural(job.parallelism, 'thread')}, gets ${where}\n` +
    `${variables} ${words.map(shellWord).join(' ')}`
  );
}
