/** The reasons to distrust the advice. */
import { ignoredEverywhere } from '../../core/scenario/ignored-keys.js';
import type { Plan } from '../../core/scenario/plan.js';
import type { Warning } from '../../core/support/warning.js';
import { formatPercent } from '../../core/support/words.js';
import { overloadWording, steadyLoadOf } from '../../core/workload/overload.js';
import type { FinishedRun } from '../sweep/types.js';
import { assumesBandwidth, CLEAR_GAIN } from './bandwidth.js';
import type { Candidate } from './candidates.js';
import type { Trial } from './ranking.js';
import type { OverheadFacts, TuneResult } from './types.js';

const MEASURE = '`numapool calibrate -- COMMAND` measures';

export function assumedOverheads({ areAssumed, varied, farthest }: OverheadFacts): Warning[] {
  if (!areAssumed) return [];
  const warning = (message: string): Warning[] => [{ code: 'assumed-overheads', message }];
  if (varied === 'scale') {
    return warning(
      'overheads.inPool and overheads.spanning were not given, so tune scaled down their defaults of 1991; ' +
        'for a real machine, use a system.topology with distances',
    );
  }
  return warning(
    farthest === 1
      ? `no memory is remote here, and overheads.cacheShare was not given; ${MEASURE} it`
      : `overheads.memoryShare was not given; ${MEASURE} it`,
  );
}

export function assumedBandwidth(plan: Plan, memoryBound: TuneResult['memoryBound']): Warning[] {
  if (!assumesBandwidth(plan)) return [];
  const missing = plan.hasBandwidthColumn ? 'system.bandwidth was not given' : 'no bandwidth was given';
  const jobs = 'memory-bound jobs, which saturate a node with a quarter of its cores';
  const message = `${missing}; with ${jobs}, the advice ${adviceFor(memoryBound)}`;
  return [{ code: 'assumed-bandwidth', message }];
}

function adviceFor(memoryBound: TuneResult['memoryBound']): string {
  if (!memoryBound) return 'could not be checked';
  return memoryBound.faster
    ? 'would not hold'
    : `was not shown to lose over ${formatPercent(CLEAR_GAIN, 0)}, but yours may mix otherwise`;
}

/** Those of the file that hold for every layout. */
export function inputWarnings({ warnings }: Plan, candidates: readonly Candidate[]): Warning[] {
  return [
    ...warnings.filter(({ code }) =>
      ['doubtful-value', 'overload', 'skipped-jobs', 'added-work'].includes(code),
    ),
    ...ignoredEverywhere(candidates.map(({ layout }) => layout.ignoredKeys)),
  ];
}

/** The first of each kind that the confirming runs gave, since the others say much the same. */
export function runWarnings(trials: readonly Trial[]): Warning[] {
  const all = trials.flatMap(({ candidate, points }) =>
    points.flatMap(({ warnings }) =>
      warnings.map(({ code, message }) => ({
        code,
        // Tuning leaves run.precision aside, so it is no remedy here.
        message: `with ${candidate.label}: ${message.replace(', or set run.precision', '')}`,
      })),
    ),
  );
  return ['too-short', 'implausible-overhead', 'one-off-fault', 'unused-fault'].flatMap(
    (kind) => all.find(({ code }) => code === kind) ?? [],
  );
}

/**
 * A list or a log always ends, so its runs have a mean even where overheads take the load past what the machine can do.
 * So can the confirming half of a log whose whole does not overload the machine.
 */
export function overloadInRuns(
  { jobs, scenario: { workload }, machine }: Plan,
  trials: readonly Trial[],
): Warning[] {
  const offeredLoad = jobs && steadyLoadOf(jobs, workload, machine.processors);
  const loads = trials.flatMap(({ candidate, points }) =>
    points.map(({ replications }) => {
      const { utilization, processorTime } = (replications[0] as FinishedRun).metrics;
      return { candidate, load: ((offeredLoad ?? 0) * utilization) / processorTime.useful };
    }),
  );
  const [{ candidate, load }] = loads.sort((one, other) => other.load - one.load);
  if (!(load >= 1)) return [];
  const { source, remedy } = overloadWording(workload);
  const message =
    `with ${candidate.label}, the confirming jobs and their overheads offer a load of up to ${formatPercent(load)}, ` +
    `so work piles up and a gain over it depends on the ${source}'s length; ${remedy}`;
  return [{ code: 'overload', message }];
}
