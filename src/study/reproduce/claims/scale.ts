/** Section 4.5 and Figure 8: 120 processors against 60. */
import type { Line, Results } from '../results.js';
import { LARGE, POSITIVE, simulated } from '../tolerance.js';
import {
  type Claim,
  eachLine,
  eachSize,
  eachStep,
  excess,
  growthOfBestSize,
  INTERMEDIATE_SIZES,
  withinEachLine,
} from './claim.js';

/** The lines of Figure 8 that the paper sets beside Figure 3's. */
function compared(results: Results): Line[] {
  return [10, 20].map((parallelism) => results.line('figure-8', parallelism));
}

function onSixty(results: Results, { scenario }: Line): Line {
  return results.line('figure-3', scenario.workload.meanParallelism);
}

export const SCALE_CLAIMS: Claim[] = [
  {
    id: 'pools-help-on-120',
    section: '4.5',
    statement: 'Pools shorten response times markedly on 120 processors too.',
    measure: 'Gain',
    unit: 'share',
    tolerance: LARGE,
    read: (results) => eachLine(results.lines('figure-8'), (line) => line.gain),
  },
  {
    id: 'time-grows-on-120',
    section: '4.5',
    statement: 'More parallel jobs take longer there too.',
    measure: 'Rise in response time at the best pool size',
    unit: 'time',
    tolerance: POSITIVE,
    read: (results) => eachStep(results.lines('figure-8'), (line) => line.bestTime),
  },
  {
    id: 'best-size-grows-on-120',
    section: '4.5',
    statement: 'More parallel jobs call for larger pools there too.',
    measure: 'Best pool size with D = 40, less that with D = 10',
    unit: 'count',
    tolerance: POSITIVE,
    read: (results) => growthOfBestSize(results.lines('figure-8')),
  },
  {
    id: 'gain-grows-with-machine',
    section: '4.5',
    statement: 'Pools gain more on the larger machine.',
    measure: 'Gain on 120 processors, less that on 60',
    unit: 'share',
    tolerance: POSITIVE,
    read: (results) => eachLine(compared(results), (line) => line.gain - onSixty(results, line).gain),
  },
  {
    id: 'pools-scale',
    section: '4.5',
    statement: 'With pools, the larger machine responds sooner.',
    measure: 'Response time on 60 processors, above that on 120',
    unit: 'share',
    tolerance: POSITIVE,
    read: (results) =>
      withinEachLine(compared(results), (line) =>
        eachSize(INTERMEDIATE_SIZES, (size) => excess(onSixty(results, line).time(size), line.time(size))),
      ),
  },
  {
    id: 'one-pool-does-not-scale',
    section: '4.5',
    statement: 'Without pools, the larger machine responds far later.',
    measure: 'Response time in one pool of 120, above that in one of 60, with D = 20',
    unit: 'share',
    tolerance: LARGE,
    read: (results) => excess(results.line('figure-8', 20).singlePoolTime, results.defaults.singlePoolTime),
  },
  {
    id: 'more-threads-on-120',
    section: '4.5',
    statement: 'Jobs get more threads on the larger machine.',
    measure: 'Actual parallelism on 120 processors, less that on 60',
    unit: 'threads',
    tolerance: POSITIVE,
    read: (results) =>
      eachLine(
        compared(results),
        (line) => line.actualParallelism - onSixty(results, line).actualParallelism,
      ),
  },
  {
    id: 'parallelism-on-60',
    section: '4.5',
    statement: 'The mean actual parallelism on 60 processors.',
    measure: 'Mean over the pool sizes, with D = 20',
    unit: 'threads',
    tolerance: simulated(12.4),
    read: ({ defaults }) => defaults.actualParallelism,
  },
  {
    id: 'parallelism-on-120',
    section: '4.5',
    statement: 'The mean actual parallelism on 120 processors.',
    measure: 'Mean over the pool sizes, with D = 20',
    unit: 'threads',
    tolerance: simulated(14.9),
    read: (results) => results.line('figure-8', 20).actualParallelism,
  },
];
