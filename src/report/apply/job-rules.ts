/** What the tuned settings ask, in words, of whoever starts the jobs. */
import type { PolicySettings } from '../../core/schema/policy.js';
import { meanOf } from '../../core/statistics/interval.js';
import { formatNumber, formatPercent } from '../../core/support/words.js';
import { leastToSpan } from '../describe.js';

export function jobRules(policy: PolicySettings, poolSizes: readonly number[]): string[] {
  if (policy.admission === 'fcfs' || policy.admission === 'easy') {
    return [
      `**Admission (\`admission: ${policy.admission}\`).** Start a job only when there is a free processor for ` +
        'each of its threads. Give it the fullest pool that holds it whole, or else the emptiest pools.',
    ];
  }
  const threads = `**Threads (\`minParallelism: ${policy.minParallelism}\`).** ${threadRule(policy)}`;
  const admission = policy.admission === 'when-idle' ? [WHEN_IDLE] : [];
  if (poolSizes.length === 1) return [...admission, threads];
  return [
    ...admission,
    `**Pool (\`home: ${policy.home}\`).** ${HOME_RULES[policy.home]}`,
    `**Spanning (\`spanning: ${policy.spanning}\`).** ${spanningRule(policy, poolSizes)}`,
    threads,
  ];
}

const WHEN_IDLE =
  '**Admission (`admission: when-idle`).** Keep the jobs in order, and start the next when a processor is idle.';

const HOME_RULES: Record<PolicySettings['home'], string> = {
  'least-loaded': 'Start each job in the pool that has the fewest running and waiting threads.',
  'least-claimed':
    'Start each job in the pool that has the fewest running and waiting threads. Count a job that is still in ' +
    "its serial start as all the threads that it wants, up to the pool's size.",
  'fewest-jobs': 'Start each job in the pool that has the fewest jobs.',
  'two-choices': 'Draw two pools at random for each job, and start it in the less loaded one.',
  random: 'Start each job in a pool that is drawn at random.',
  'round-robin': 'Give the jobs to the pools in turn.',
  'best-fit': 'Start each job in the pool whose idle processors fit it most closely.',
};

function spanningRule({ spanning, spanTo }: PolicySettings, poolSizes: readonly number[]): string {
  if (spanning === 'none' || spanning === 0) {
    return "Keep all of a job's threads in that pool, even if they outnumber its processors.";
  }
  const order = `When that pool has too few idle processors, add the ${spanTo.replace('-', ' ')} other pools`;
  if (spanning === 'unlimited') return `${order}, as many as the job needs.`;
  const meanSize = meanOf(poolSizes);
  return (
    `A job that wants fewer than ${formatNumber(leastToSpan(spanning, poolSizes))} threads stays in that pool. A larger job may use ` +
    `${spanning} × its threads ÷ ${+meanSize.toFixed(1)} pools, rounded to the nearest whole number. ` +
    `${order}, up to that limit.`
  );
}

function threadRule({ minParallelism }: PolicySettings): string {
  if (minParallelism === 1)
    return 'Give each job all the threads that it wants, even when its pools are busy.';
  const floor = minParallelism > 0 ? `${formatPercent(minParallelism, 0)} of what it wants` : 'one';
  return (
    'Give a job one thread for each idle processor in the pools that it may use, up to the number that it ' +
    `wants, but never fewer than ${floor}. Most programs take this from \`OMP_NUM_THREADS\` or a \`-j\` option.`
  );
}
