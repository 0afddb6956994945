/**
 * What has changed, from release to release, that bears on stored runs. A release that changes a default or
 * corrects a result adds a revision here. One that only adds keys or features needs none.
 */
import { pathOf, type ScenarioDocument, valueAt } from '../../core/scenario/document.js';
import { STORED_DEFAULT } from '../../core/scenario/ignored-keys.js';
import type { Scenario } from '../../core/schema/scenario.js';
import { hasFreshJobs } from '../../core/statistics/estimator.js';
import { mayHerd } from '../../core/statistics/herding.js';
import { offeredLoad } from '../../core/statistics/offered-load.js';
import { isRunOfLog, isRunOfMachine, type Reading } from './reading.js';
import type { FinishedRun } from './types.js';

type IsAffected = (scenario: Scenario, run: FinishedRun, reading: Reading, hasOwnPolicy?: boolean) => boolean;

interface Revision {
  /** What these keys defaulted to before it. */
  formerDefaults?: Record<string, unknown>;
  /** By what was corrected: whether an earlier run may have a different result now. */
  corrections: Record<string, IsAffected>;
}

/** A machine with less work than this, overheads included, keeps up by any test of saturation. */
const CLEARLY_STABLE = 0.95;

const isOfAnotherLog: IsAffected = (scenario, run, { log }) =>
  log !== undefined && !isRunOfLog(run, log, scenario);
const isOfAnotherMachine: IsAffected = (_scenario, run, { processors }) => !isRunOfMachine(run, processors);

/** Revision 1 is release 0.1.0, and these follow it: 0.2.0, 0.3.0 and 0.4.0. */
const LATER_REVISIONS: Revision[] = [
  {
    formerDefaults: {
      'workload.meanParallelism': 20,
      'workload.initWork': 10,
      'workload.finalWork': 10,
      'workload.spread': 10,
      'run.jobs': 10_000,
      'run.warmup': 500,
    },
    corrections: {
      'gang scheduling': ({ policy }) => policy.inPool === 'gang',
      'process control': ({ policy }) => policy.dynamicParallelism,
      barriers: ({ workload }) => workload.phases > 1,
      'pool resizing': ({ policy }) => policy.resizePools,
      'the test of saturation': mayBeSaturated,
      'the reading of logs': isOfAnotherLog,
      'the layout of unequal pools': ({ system }) =>
        typeof system.topology === 'string' && system.pools !== undefined,
      'the reading of machine files': isOfAnotherMachine,
    },
  },
  {
    corrections: {
      tokens: ({ coordination }) => coordination.information === 'tokens',
      'the cost of caches in a crowded pool': ({ overheads }) => overheads.cacheShare > 0,
      'the load reports of resized pools': ({ policy, coordination }) =>
        policy.resizePools && coordination.loadInterval === 0,
      'the intervals of jobs that arrive together': (_scenario, run, { isBatch }) =>
        isBatch && run.batchMeans.length > 0,
      'the messages of spanning gangs': ({ policy, workload, coordination }) =>
        policy.inPool === 'gang' && workload.finalWork === 0 && coordination.latency > 0,
      'the test of saturation': mayBeSaturated,
      'the reading of logs': isOfAnotherLog,
      'the reading of machine files': isOfAnotherMachine,
    },
  },
  {
    corrections: {
      'the test of saturation': mayDifferPoolByPool,
      'the reading of logs': isOfAnotherLog,
      "a log's bandwidths": ({ system }, _run, { log }) =>
        system.bandwidth !== undefined && (log?.hasBandwidthColumn ?? false),
    },
  },
];

export const REVISION = 1 + LATER_REVISIONS.length;

function revisionsAfter(revision: number): Revision[] {
  return LATER_REVISIONS.slice(revision - 1);
}

/** Gives the keys that a document leaves out the defaults that they had at a revision. */
export function withDefaultsOf(revision: number, document: ScenarioDocument): ScenarioDocument {
  // Of several changes to one default, the first holds the value that it had then.
  const latestFirst = revisionsAfter(revision).toReversed();
  const defaults = Object.fromEntries(
    latestFirst.flatMap(({ formerDefaults = {} }) => Object.entries(formerDefaults)),
  );
  return document.with(
    Object.entries(defaults)
      .filter(([key]) => valueAt(document.data, pathOf(key)) === undefined)
      .map(([key, value]) => ({ key, value, origin: STORED_DEFAULT, directory: '.' })),
  );
}

/** What has been corrected, since the revision that made a run, that may change its result. */
export function correctionSince(revision: number, ...subject: Parameters<IsAffected>): string | undefined {
  return revisionsAfter(revision)
    .flatMap(({ corrections }) => Object.entries(corrections))
    .find(([, isAffected]) => isAffected(...subject))?.[0];
}

function mayBeSaturated(scenario: Scenario, { status, metrics, coordination }: FinishedRun): boolean {
  if (!hasFreshJobs(scenario)) return false;
  // Release 0.1.0 stored no list, having only one coordinator.
  const servers = [...(coordination.coordinators ?? []), coordination.root].map(
    (server) => server?.utilization ?? 0,
  );
  const offered = offeredLoad(scenario, metrics.utilization, metrics.processorTime.useful);
  // A class can overload its own pools while the machine as a whole has room.
  const isConfined = scenario.workload.classes?.some(({ pools }) => pools) ?? false;
  return (
    status === 'saturated' ||
    isConfined ||
    Math.max(offered, metrics.utilization, coordination.coordinatorUtilization, ...servers) >= CLEARLY_STABLE
  );
}

/** A herd could pass for saturation, and one overloaded pool, class or coordinator could go unnoticed. */
function mayDifferPoolByPool(
  scenario: Scenario,
  run: FinishedRun,
  { hasUnequalPools }: Reading,
  hasOwnPolicy = false,
): boolean {
  if (!hasFreshJobs(scenario)) return false;
  const { workload, coordination } = scenario;
  if (run.status === 'saturated') return hasOwnPolicy || mayHerd(coordination);
  const isUneven = hasUnequalPools || coordination.arrivalShares !== undefined;
  const hasParts =
    workload.classes !== undefined || coordination.decisionTime > 0 || coordination.structure === 'tree';
  return hasOwnPolicy || isUneven || (hasParts && mayBeSaturated(scenario, run));
}
