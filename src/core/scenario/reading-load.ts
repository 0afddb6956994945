/** What the scenario alone shows of the messages that coordinators must read. */
import { toUnits } from '../kernel/ticks.js';
import { AddressMap } from '../model/address-map.js';
import { LIMITS } from '../support/limits.js';
import { sum } from '../support/sum.js';
import type { Warning } from '../support/warning.js';
import { formatNumber, formatPercent } from '../support/words.js';
import { FULL_LOAD } from '../workload/overload.js';
import { refuseIf } from './conflicts/refuse.js';
import { jobsInATick, outagesOf, pausedShares, repeats, type Timed } from './fault-times.js';

export const READING_REMEDY =
  'send it fewer messages, lower coordination.messageTime, or divide the pools among more coordinators';

/** The least part of its time, between any pauses, that the busiest coordinator would need for reading. */
export function leastReadingLoad(plan: Timed): { coordinator: number; load: number } {
  const { messageTicks } = plan.parameters;
  if (messageTicks === 0) return { coordinator: 0, load: 0 };
  const paused = pausedShares(plan, 'coordinator');
  const [reports, ofJobs] = [periodicReportRates(plan), jobMessageRates(plan)];
  const loads = reports.map(
    (rate, coordinator) =>
      (messageTicks * (rate + ofJobs[coordinator])) / (1 - (paused.get(coordinator) ?? 0)),
  );
  const load = Math.max(...loads);
  return { coordinator: loads.indexOf(load), load };
}

/** The part of the jobs that each coordinator gets. A root chooses as it goes, but some coordinator gets an even part. */
export function coordinatorShares({ scenario: { coordination } }: Timed): number[] {
  const weights = coordination.arrivalShares ?? Array<number>(coordination.coordinators).fill(1);
  const total = sum(weights);
  return weights.map((weight) => weight / total);
}

/** The periodic reports that are sure to reach each coordinator in a tick. A fault that repeats may take every one of an actor's. */
function periodicReportRates(plan: Timed): number[] {
  const { machine, parameters } = plan;
  const { information, reportTicks, growsTo, coordinators, faults } = parameters;
  const pools = growsTo > 0 ? Math.ceil(machine.processors / growsTo) : machine.pools.length;
  const addresses = new AddressMap(pools, parameters);
  const repeated = outagesOf(plan).filter((outage) => repeats(outage, plan));
  const silent = [...new Set(repeated.flatMap(({ actor, number }) => (actor === 'pool' ? number : [])))];
  const cut = repeated.filter((outage) => outage.actor === 'coordinator' && faults?.cuts.includes(outage));
  return Array.from({ length: coordinators }, (_, coordinator) => {
    if (information !== 'reports' || reportTicks === 0 || cut.some(({ number }) => number === coordinator))
      return 0;
    const { first, count } = addresses.poolsOf(coordinator);
    const heard = count - silent.filter((pool) => pool >= first && pool < first + count).length;
    return (heard * (1 - (faults?.loss ?? 0))) / reportTicks;
  });
}

/** The messages that every generated job causes, wherever it is placed, for each coordinator and tick. */
function jobMessageRates(plan: Timed): number[] {
  const { scenario, machine, parameters } = plan;
  const { initTicks, information, reportTicks, structure, coordinators, faults } = parameters;
  const rate = jobsInATick(plan);
  const forkRequests = initTicks > 0 ? 1 : 0;
  const usablePools = Math.min(
    machine.pools.length / (structure === 'shared' ? 1 : coordinators),
    ...(scenario.workload.classes ?? []).map(({ pools }) => pools?.length ?? Infinity),
  );
  const answers = information === 'probes' ? Math.min(usablePools, scenario.coordination.probes ?? 2) : 0;
  const own = forkRequests + (structure === 'tree' ? 1 : 0) + answers * (1 + forkRequests);
  // A job changes its home's load when it comes and when it goes. Faults could lose those reports, or join them.
  const reports = information === 'reports' && reportTicks === 0 && !faults ? 2 : 0;
  return coordinatorShares(plan).map(
    (share) => rate * (share * own + (structure === 'shared' ? 1 : share) * reports),
  );
}

export function readingOverload(plan: Timed): Warning[] {
  const { coordinator, load } = leastReadingLoad(plan);
  if (load < FULL_LOAD) return [];
  const effect = plan.jobs ? 'every job waits longer than the one before' : 'it cannot keep up';
  const message = `coordinator ${coordinator} would need at least ${formatPercent(load, 0)} of its time to read its messages, so ${effect}; ${READING_REMEDY}`;
  return [{ code: 'overload', message }];
}

/** All that is sent to a paused coordinator is kept in memory. If it reads for free, it needs only each pool's last report. */
export function checkPausedCoordinators(plan: Timed): void {
  const { faults, messageTicks, root } = plan.parameters;
  if (!faults) return;
  const [reportRates, shares] = [periodicReportRates(plan), coordinatorShares(plan)];
  for (const [index, { actor, number, at, length }] of faults.pauses.entries()) {
    if (actor !== 'coordinator' || toUnits(at) >= plan.expectedSpan.to) continue;
    const refuseMany = (count: number, limit: number, what: string, remedy: string): void =>
      refuseIf(
        count > limit,
        `faults.pauses[${index}].for`,
        `about ${formatNumber(count)} ${what} would wait for coordinator ${number}, and the limit is ${formatNumber(limit)}; ${remedy}`,
      );
    // A root sends its jobs elsewhere.
    if (!root)
      refuseMany(jobsInATick(plan) * shares[number] * length, LIMITS.backlog, 'jobs', 'shorten the pause');
    if (messageTicks > 0)
      refuseMany(
        reportRates[number] * length,
        LIMITS.unread,
        'unread load reports',
        'shorten the pause, raise coordination.loadInterval, or set coordination.messageTime to 0',
      );
  }
}
