/** The tables of the report and of `pools.txt`. The first row of each is its header. */

import { timeLabel } from '../../core/scenario/time-unit.js';
import { capitalised, formatPercent } from '../../core/support/words.js';
import { formatCpuList } from '../../core/topology/cpu-list.js';
import { METRICS } from '../../study/sweep/metrics.js';
import { isWholeList } from '../../study/tune/stages.js';
import type { Contender, Level, Recommendation, TuneResult } from '../../study/tune/types.js';
import { metricName } from '../sweep-report/labels.js';
import {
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
    [
      levelName(sensitivity[0]),
      ...(hasDistances ? ['Remote slowdown'] : []),
      'Gain over one big pool at its best',
    ],
    ...sensitivity.map((point) => [
      formatLevel(point),
      ...(point.remoteSlowdown === null ? [] : [formatPercent(point.remoteSlowdown)]),
      formatGain(point),
    ]),
  ];
}

/** A name, its configuration, and its score at each level that was searched. */
export function contenderRows({
  comparisons,
  baselines,
  timeUnit,
  metric,
  confirmedOn,
}: TuneResult): string[][] {
  const row = (kind: Recommendation['kind'], results: Contender[]): string[] => [
    capitalised(NAMES[kind]),
    describeConfiguration(results[0]),
    ...results.map(({ score }) =>
      formatScore(score && isWholeList({ confirmedOn }) ? { ...score, interval: null } : score),
    ),
  ];
  return [
    [
      timeLabel(metricName(metric), METRICS[metric].isTime ? { timeUnit } : {}),
      '',
      ...(comparisons.length > 1 ? levelHeadings(comparisons) : ['']),
    ],
    row(
      'winner',
      comparisons.map(({ winner }) => winner),
    ),
    ...baselines.map(({ kind }, index) =>
      row(
        kind,
        comparisons.map((comparison) => comparison.baselines[index]),
      ),
    ),
  ];
}

/** The winner's gain over each baseline at each level. Empty unless several were searched. */
export function verdictRows({ comparisons, baselines }: TuneResult): string[][] {
  if (comparisons.length === 1) return [];
  return [
    ["The winner's gain over", ...levelHeadings(comparisons)],
    ...baselines.map(({ kind }, index) => [
      capitalised(NAMES[kind]),
      ...comparisons.map((comparison) => formatRelative(comparison.baselines[index].relative)),
    ]),
  ];
}

function levelHeadings(levels: readonly Level[]): string[] {
  return levels.map((level, at) => (at === 0 ? describeLevel : formatLevel)(level));
}

/** Each pool's CPUs and nodes, as `taskset -c`, `cpuset.cpus` and `cpuset.mems` take them. */
export function poolRows({ pools }: Recommendation): string[][] {
  return [
    ['pool', 'size', 'cpus', pools.some(({ nodes }) => nodes) ? 'nodes' : ''],
    ...pools.map(({ size, cpus, nodes }, pool) => [
      String(pool),
      String(size),
      cpus,
      formatCpuList(nodes ?? []),
    ]),
  ];
}
