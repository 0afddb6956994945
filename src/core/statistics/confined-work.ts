/** The parts of a machine that have work which no other part can take, as the scenario alone shows. */

import { candidateCount } from '../placement/fork.js';
import { capacityLeft } from '../scenario/fault-times.js';
import type { Plan } from '../scenario/plan.js';
import { sum } from '../support/sum.js';
import { allOf, quote } from '../support/words.js';
import { arrivalRate, type JobClass } from '../workload/classes.js';
import { BoundedGeometric } from '../workload/generated-jobs.js';

/** A class's widths are stood for by this many of their quantiles. */
const QUANTILES = 2000;
/** Classes whose pools overlap can have very many unions. Those past this many are left to the tests of queues. */
const MOST_UNIONS = 256;
const MOST_NAMED = 4;

/** A pool, a coordinator's group, or the pools of some classes. */
export interface Part {
  name: string;
  pools: readonly number[];
  /** The work that must be done there, without overheads, over the capacity that pauses leave it. */
  load: number;
  /** The part of all jobs that bring this work. */
  share: number;
}

export function partsOf(plan: Plan, hasOwnPolicy: boolean): Part[] {
  // Threads may move to any pool, even out of their group.
  if (plan.scenario.policy.resizePools || plan.parameters.protocol.inPools) return [];
  const groups = groupsOf(plan);
  const pools = !hasOwnPolicy && ignoresLoad(plan) ? homesOf(plan, groups) : [];
  const parts = [...(groups.length > 1 ? groups : []), ...classPartsOf(plan), ...pools];
  return parts.map((part) => ({ ...part, load: part.load / capacityLeft(plan, part.pools) }));
}

/** A machine that is not partitioned is one group. */
function groupsOf(plan: Plan): Part[] {
  const { coordination, workload } = plan.scenario;
  const count = coordination.structure === 'partitioned' ? coordination.coordinators : 1;
  const weights = (count > 1 && coordination.arrivalShares) || Array<number>(count).fill(1);
  const [size, total] = [plan.poolSizes.length / count, sum(weights)];
  return weights.map((weight, group) => {
    const pools = Array.from({ length: size }, (_, at) => group * size + at);
    const share = weight / total;
    const load = (share * workload.load * plan.machine.processors) / processorsIn(plan, pools);
    return { name: `the group of coordinator ${group} (${describePools(pools)})`, pools, load, share };
  });
}

/** Classes that each fit their own pools may not fit together, so the unions of overlapping sets count too. */
function classPartsOf(plan: Plan): Part[] {
  const held = plan.classes.flatMap((own) => (own.pools ? { ...own, pools: own.pools } : []));
  const unions = new Map<string, number[]>();
  const note = (pools: number[]): void => {
    const sorted = [...new Set(pools)].sort((one, other) => one - other);
    unions.set(sorted.join(), sorted);
  };
  for (const { pools } of held) note(pools);
  // This loop also visits the unions that it adds.
  return Array.from(unions.values(), (pools) => {
    const members = new Set(pools);
    const isIn = (pool: number): boolean => members.has(pool);
    for (const own of held) {
      if (unions.size < MOST_UNIONS && own.pools.some(isIn)) note([...pools, ...own.pools]);
    }
    const classes = held.filter((own) => own.pools.every(isIn));
    const names = shortList(classes.map(({ name }) => quote(name)));
    return {
      name: `the part of the machine for ${classes.length > 1 ? 'classes' : 'class'} ${names} (${describePools(pools)})`,
      pools,
      load: sum(classes.map((own) => workRateOf(plan, own, 1))) / processorsIn(plan, pools),
      share: sum(classes.map(({ share }) => share)),
    };
  });
}

/** Whether each of a job's possible homes gets an equal part of the jobs, however full it is. */
function ignoresLoad({ scenario: { policy, coordination } }: Plan): boolean {
  return (
    (policy.home === 'random' || policy.home === 'round-robin') &&
    policy.admission === 'immediate' &&
    coordination.information === 'reports' &&
    coordination.structure !== 'tree'
  );
}

/** A home must do INIT and FINAL, and all the work of the jobs that may not span pools. */
function homesOf(plan: Plan, groups: readonly Part[]): Part[] {
  const parts = plan.poolSizes.map((_, pool) => ({
    name: describePools([pool]),
    pools: [pool],
    load: 0,
    share: 0,
  }));
  for (const own of plan.classes) {
    const distribution = new BoundedGeometric(plan.machine.processors, own.meanParallelism);
    const widths = Array.from({ length: QUANTILES }, (_, at) =>
      distribution.quantile((at + 0.5) / QUANTILES),
    );
    for (const group of groups) {
      const homes = own.pools ?? group.pools;
      const work = workRateOf(plan, own, unspannedPartOf(plan, own, widths, homes));
      for (const pool of homes) {
        parts[pool].load += (group.share * work) / homes.length / plan.poolSizes[pool];
        parts[pool].share += (group.share * own.share) / homes.length;
      }
    }
  }
  return parts;
}

/** The part of a class's PARA work that is in jobs too narrow to span these pools. */
function unspannedPartOf(
  plan: Plan,
  { kind }: JobClass,
  widths: readonly number[],
  pools: readonly number[],
): number {
  const meanSize = processorsIn(plan, pools) / pools.length;
  const narrow = widths.filter(
    (width) => candidateCount(plan.scenario.policy.spanning, width, meanSize, pools.length) === 1,
  );
  return kind === 'correlated' ? sum(narrow) / sum(widths) : narrow.length / widths.length;
}

/** The processors that a class keeps busy with INIT, FINAL and this part of PARA. */
function workRateOf({ scenario: { workload }, machine }: Plan, own: JobClass, partOfPara: number): number {
  const work = workload.initWork + partOfPara * own.threadWork * own.meanParallelism + workload.finalWork;
  return arrivalRate(workload, machine.processors) * own.share * work;
}

function processorsIn({ poolSizes }: Plan, pools: readonly number[]): number {
  return sum(pools.map((pool) => poolSizes[pool]));
}

/** The pools must be in rising order. */
export function describePools(pools: readonly number[]): string {
  if (pools.length === 1) return `pool ${pools[0]}`;
  const last = pools[pools.length - 1];
  const isRange = pools.length > 2 && last - pools[0] === pools.length - 1;
  return `pools ${isRange ? `${pools[0]} to ${last}` : shortList(pools)}`;
}

function shortList(items: readonly unknown[]): string {
  const rest = items.length - MOST_NAMED;
  return allOf(rest > 1 ? [...items.slice(0, MOST_NAMED), `${rest} more`] : items);
}
