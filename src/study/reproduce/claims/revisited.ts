/** Section 4.6: whether the conclusions outlive the model's simplifications. */
import { sum } from '../../../core/support/sum.js';
import type { Line, Results } from '../results.js';
import { LARGE, POSITIVE, SMALL } from '../tolerance.js';
import { type Cases, type Claim, eachLine, excess } from './claim.js';

/** Compares each line of Figure 3 with the same line under free switches. */
function againstFreeSwitches(results: Results, compare: (paid: Line, free: Line) => number): Cases {
  return eachLine(results.lines('figure-3'), (paid) =>
    compare(paid, results.line('no-switch-costs', paid.scenario.workload.meanParallelism)),
  );
}

function level(line: Line): number {
  return sum(line.times);
}

export const REVISITED_CLAIMS: Claim[] = [
  {
    id: 'free-switches-lower-curves',
    section: '4.6',
    statement: "Free switches lower Figure 3's curves.",
    measure: 'Response time over all pool sizes, above that with free switches',
    unit: 'share',
    tolerance: POSITIVE,
    read: (results) => againstFreeSwitches(results, (paid, free) => excess(level(paid), level(free))),
  },
  {
    id: 'free-switches-keep-shapes',
    section: '4.6',
    statement: 'The curves keep their shapes.',
    measure: 'Gain, less that with free switches',
    unit: 'share',
    tolerance: SMALL,
    read: (results) => againstFreeSwitches(results, (paid, free) => paid.gain - free.gain),
  },
  {
    id: 'threshold-matters-little',
    section: '4.6',
    statement: 'A threshold of 5 in place of 10 changes little.',
    measure: 'Gain with p0 = 5, less that with p0 = 10',
    unit: 'share',
    tolerance: SMALL,
    read: (results) => results.line('threshold', 5).gain - results.line('threshold', 10).gain,
  },
  {
    id: 'pools-help-uncorrelated',
    section: '4.6',
    statement: 'Pools also help markedly where work does not grow with parallelism.',
    measure: 'Gain',
    unit: 'share',
    tolerance: LARGE,
    read: (results) => eachLine(results.lines('uncorrelated'), (line) => line.gain),
  },
];
