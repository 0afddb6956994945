/** The tables of the report and of `pools.txt`. The first row of each is its header. */

import { timeLabel } from '../../core/scenario/time-unit.js';
import { capitalised, formatPercent } from '../../core/support/words.js';
import { formatCpuList } from '../../core/topology/cpu-list.js';
import { METRICS } from '../../study/sweep/metrics.js';
import { isWholeList } from '../../study/tune/stages.js';
import type { Contender, Recommendation, TuneResult } from '../../study/tune/types.js';
import { metricName } from '../sweep-report/labels.js';
import {
  baselineNames,
  describeConfiguration,
  describeLevel,
  formatGain,
  formatLevel,
  formatRelative,
  formatScore,
  levelName,
  NAMES,
} from './labels.js';

/** Empty where there is nothing to compare, or the level makes no difference. */
export function gainRows({ sensitivity, divided, overheads }: TuneResult): string[][] {
  if (!divided || overheads.farthest === 1) return [];
  const hasDistances = overheads.farthest !== null;
  return [
    [levelName(sensitivity[0]), ...(hasDistances ? ['Remote slowdown'] : []), 'Gain over one big pool'],
    ...sensitivity.map((point) => [
      formatLevel(point),
      ...(point.remoteSlowdown === null ? [] : [formatPercent(point.remoteSlowdown)]),
      formatGain(point),
    ]),
  ];
}

/** A name, its configuration, and its score at each level that was searched. */
export function contenderRows(outcome: TuneResult): string[][] {
  const { comparisons, timeUnit, metric } = outcome;
  const row = (name: string, results: Contender[]): string[] => [
    capitalised(name),
    describeConfiguration(results[0]),
    ...results.map(({ score }) =>
      formatScore(score && isWholeList(outcome) ? { ...score, interval: null } : score),
    ),
  ];
  const measure = timeLabel(metricName(metric), METRICS[metric].isTime ? { timeUnit } : {});
  return [
    comparisons.length > 1
      ? [measure, 'Settings', ...comparisons.map(describeLevel)]
      : ['Contender', 'Settings', measure],
    row(
      NAMES.winner,
      comparisons.map(({ winner }) => winner),
    ),
    ...baselineNames(outcome).map((name, index) =>
      row(
        name,
        comparisons.map(({ baselines }) => baselines[index]),
      ),
    ),
  ];
}

/** The winner's gain over each baseline at each level. Empty unless several were searched. */
export function verdictRows(outcome: TuneResult): string[][] {
  const { comparisons } = outcome;
  if (comparisons.length === 1) return [];
  return [
    ["The winner's gain over", ...comparisons.map(describeLevel)],
    ...baselineNames(outcome).map((name, index) => [
      capitalised(name),
      ...comparisons.map(({ baselines }) => formatRelative(baselines[index].relative)),
    ]),
  ];
}

/** Each pool's CPUs and nodes, as `taskset -c`, `cpuset.cpus` and `cpuset.mems` take them. */
export function poolRows({ pools }: Recommendation): string[][] {
  const hasNodes = pools.some(({ nodes }) => nodes);
  return [
    ['pool', 'size', 'cpus', ...(hasNodes ? ['nodes'] : [])],
    ...pools.map(({ size, cpus, nodes }, pool) => [
      String(pool),
      String(size),
      cpus,
      ...(hasNodes ? [formatCpuList(nodes ?? [])] : []),
    ]),
  ];
}
