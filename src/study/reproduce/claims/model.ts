/** Sections 2 and 3: the paper's worked examples, put to the functions that the simulation uses. */

import { overheadModelOf } from '../../../core/model/overheads.js';
import { candidateCount, forkDecision } from '../../../core/placement/fork.js';
import type { Allocation, Loads } from '../../../core/placement/policy.js';
import type { Scenario } from '../../../core/schema/scenario.js';
import { estimate } from '../../../core/statistics/interval.js';
import { arrivalRate } from '../../../core/workload/classes.js';
import { BoundedGeometric } from '../../../core/workload/generated-jobs.js';
import type { Results } from '../results.js';
import { asPrinted, LARGE, POSITIVE, SMALL, simulated } from '../tolerance.js';
import { aboveBestOf, type Claim, eachSize, excess } from './claim.js';

const PROCESSORS = 60;
const DRAWS = 20_000;

/** The mean of a function of the desired parallelism, over evenly spaced draws. */
export function meanOverJobs({ workload }: Scenario, read: (parallelism: number) => number): number {
  const distribution = new BoundedGeometric(PROCESSORS, workload.meanParallelism);
  return estimate(
    Array.from({ length: DRAWS }, (_, draw) => read(distribution.quantile((draw + 0.5) / DRAWS))),
  ).mean;
}

/** Pools of one size, which have these numbers of idle processors. */
function loadsOf(size: number, idle: readonly number[]): Loads {
  const pools = [...idle.keys()];
  return {
    pools,
    meanSize: size,
    size: () => size,
    idle: (pool) => idle[pool],
    load: (pool) => size - idle[pool],
    leastLoaded: (count) => pools.toSorted((one, other) => idle[other] - idle[one]).slice(0, count),
    jobs: () => 0,
    fewestJobs: () => 0,
  };
}

function exampleShares({ defaults }: Results): readonly Allocation[] {
  const job = { number: 0, className: 'all', parallelism: 20, work: 2000, home: 0 };
  return forkDecision(defaults.scenario.policy, undefined)(job, loadsOf(10, [2, 6, 0, 0, 0, 0]), () => 0);
}

/** The slowdown of a job that fills some pools of a size. */
function overheadOf({ defaults }: Results, pools: number, size: number): number {
  const loads = loadsOf(size, Array(pools).fill(size));
  const shares = loads.pools.map((pool) => ({ pool, threads: size }));
  const slowdown = overheadModelOf(defaults.scenario.overheads, {
    processors: PROCESSORS,
    pools: [],
    notes: [],
  });
  return slowdown.inPool(shares, loads, 0) + slowdown.spanning(shares, loads);
}

export const MODEL_CLAIMS: Claim[] = [
  {
    id: 'true-mean',
    section: '2',
    statement: 'Bounding the geometric distribution leaves its mean at D.',
    measure: 'Mean desired parallelism of the jobs run with D = 20',
    unit: 'threads',
    tolerance: simulated(20),
    read: ({ defaults }) => defaults.mean(30, ({ metrics }) => metrics.meanDesiredParallelism),
  },
  {
    id: 'small-jobs',
    section: '2',
    statement: 'With P = 60 and D = 20, few jobs are very small.',
    measure: 'Jobs that ask for up to 4 threads. Our copy prints "< 4", which we read as "≤ 4"',
    unit: 'share',
    tolerance: asPrinted('15.7%'),
    read: ({ defaults }) => meanOverJobs(defaults.scenario, (parallelism) => Number(parallelism <= 4)),
  },
  {
    id: 'large-jobs',
    section: '2',
    statement: 'Few jobs are very large.',
    measure: 'Jobs that ask for 50 to 60 threads',
    unit: 'share',
    tolerance: asPrinted('6%'),
    read: ({ defaults }) => meanOverJobs(defaults.scenario, (parallelism) => Number(parallelism >= 50)),
  },
  {
    id: 'arrival-rate',
    section: '2',
    statement: 'A load of 60% fixes the arrival rate.',
    measure: 'Jobs for each unit of time, with P = 60 and D = 20',
    unit: 'rate',
    tolerance: asPrinted('0.0178'),
    read: ({ defaults }) => arrivalRate(defaults.scenario.workload, PROCESSORS),
  },
  {
    id: 'candidate-pools',
    section: '3.2',
    statement: 'A job of 20 threads may use two pools of 10.',
    measure: 'Candidate pools, with F = 0.8',
    unit: 'count',
    tolerance: asPrinted('2'),
    read: ({ defaults }) => candidateCount(defaults.scenario.policy.spanning, 20, 10, 6),
  },
  ...[3, 7].map(
    (threads, pool): Claim => ({
      id: `share-of-pool-${pool}`,
      section: '3.2',
      statement: `If they have 2 and 6 idle processors, the ${['first', 'second'][pool]} gets ${threads} of its 10 threads.`,
      measure: 'Threads, with G = 0.5. Our copy prints F for G',
      unit: 'count',
      tolerance: asPrinted(String(threads)),
      read: (results) => exampleShares(results)[pool].threads,
    }),
  ),
  {
    id: 'no-least-parallelism',
    section: '3.2',
    statement: 'With G = 0, large jobs are squeezed and the mean suffers badly.',
    measure: 'Response time with G = 0, above that with G = 0.5',
    unit: 'share',
    tolerance: LARGE,
    read(results) {
      const [none, half] = [0, 0.5].map((value) => results.line('least-parallelism', value));
      return eachSize(none.sizes, (size) => excess(none.time(size), half.time(size)));
    },
  },
  {
    id: 'in-pool-overhead',
    section: '3.3',
    statement: 'A single pool of 60 slows a job by a quarter.',
    measure: 'In-pool overhead',
    unit: 'share',
    tolerance: asPrinted('25%'),
    read: (results) => overheadOf(results, 1, 60),
  },
  {
    id: 'spanning-overhead',
    section: '3.3',
    statement: 'Spanning six pools of 5 slows a job by a quarter.',
    measure: 'Spanning overhead',
    unit: 'share',
    tolerance: asPrinted('25%'),
    read: (results) => overheadOf(results, 6, 5),
  },
  {
    id: 'more-pools-cost-more',
    section: '3.3',
    statement: 'The same processors cost a job more when they are cut into more pools.',
    measure: 'Overhead of a job on all 60 processors, less that with the next larger pool size',
    unit: 'share',
    tolerance: POSITIVE,
    read(results) {
      const { sizes } = results.defaults;
      const at = (size: number): number => overheadOf(results, PROCESSORS / size, size);
      return eachSize(sizes.slice(0, -1), (size) => at(size) - at(sizes[sizes.indexOf(size) + 1]));
    },
  },
  {
    id: 'default-g-is-best',
    section: '3.3',
    statement: 'The default G of 0.5 is the best.',
    measure: "Response time with G = 0.5, above the best G's",
    unit: 'share',
    tolerance: SMALL,
    read(results) {
      const half = results.line('least-parallelism', 0.5);
      return eachSize(half.sizes, (size) => aboveBestOf(results.lines('least-parallelism'), half, size));
    },
  },
];
