import type { Decided } from '../../../core/model/observations.js';
import { holdsProcessors } from '../../../core/model/parameters.js';
import type { Plan } from '../../../core/scenario/plan.js';
import { sum } from '../../../core/support/sum.js';
import { at, type Checker, Violation } from './checker.js';
import { type RunningChange, RunningThreads } from './tracking.js';

const INVARIANT = 'a job stays within its allowed pools and parallelism';

const threadsOf = ({ shares }: Decided): number => shares.reduce((sum, { threads }) => sum + threads, 0);
const placeOf = ({ pool, job }: { pool: number; job: number }): string => `${pool}/${job}`;

/** A user's own fork decision replaces the scenario's spanning and minimum parallelism, and is not held to them. */
export function withinAllowance(plan: Plan, hasOwnFork: () => boolean): Checker {
  const decisions = new Map<number, Decided>();
  const threads = new RunningThreads();
  /** Threads that have moved to a pool run there besides the job's share. */
  const guests = new Map<string, number>();
  const ended: number[] = [];
  return {
    see(seen) {
      if (seen.kind === 'decided' && seen.decision !== 'group') {
        const fault =
          faultInPools(seen, plan) ?? (hasOwnFork() ? undefined : faultAgainstSettings(seen, plan));
        if (fault) throw new Violation(INVARIANT, `job ${seen.job} ${fault}`);
        decisions.set(seen.job, seen);
      }
      if (seen.kind === 'finished') ended.push(seen.job);
      if (seen.kind === 'guestArrived' || seen.kind === 'guestEnded') {
        const count = (guests.get(placeOf(seen)) ?? 0) + (seen.kind === 'guestArrived' ? 1 : -1);
        if (count === 0) guests.delete(placeOf(seen));
        else guests.set(placeOf(seen), count);
      }
      const change = threads.see(seen);
      if (!change || change.change < 0) return;
      const fault = faultInRunning(
        change,
        guests.get(placeOf(change)) ?? 0,
        decisions.get(change.job) as Decided,
        plan,
      );
      if (fault) throw new Violation(INVARIANT, `job ${change.job} ${fault}, ${at(seen)}`);
    },
    caughtUp() {
      for (const job of ended.splice(0)) decisions.delete(job);
    },
  };
}

function faultInRunning(
  { pool, phase, running }: RunningChange,
  guests: number,
  decided: Decided,
  plan: Plan,
): string | undefined {
  const { policy } = plan.scenario;
  if (phase !== 'para') {
    return pool === decided.home || policy.resizePools ? undefined : 'ran its master away from its home';
  }
  const share = decided.shares.find((each) => each.pool === pool)?.threads ?? 0;
  const most = policy.dynamicParallelism ? (decided.desired * share) / threadsOf(decided) : share + guests;
  return running > most ? `ran more than its ${Math.floor(most)} threads` : undefined;
}

function faultInPools(decided: Decided, { classes }: Plan): string | undefined {
  const allowed = classes[decided.jobClass].pools;
  const stray = [decided.home, ...decided.shares.map(({ pool }) => pool)].find(
    (pool) => allowed && !allowed.includes(pool),
  );
  if (stray !== undefined) return `was placed in pool ${stray}, which its class may not use`;
  if (threadsOf(decided) > decided.desired) {
    return `asked for ${decided.desired} threads and got ${threadsOf(decided)}`;
  }
  return undefined;
}

/** Worked out here a second time, since a checker that called the policy's own code could never disagree with it. */
function faultAgainstSettings(decided: Decided, plan: Plan): string | undefined {
  if (decided.decision === 'home') return undefined;
  const fewest = fewestThreads(decided, plan);
  if (threadsOf(decided) < fewest) return `got ${threadsOf(decided)} threads, and must have ${fewest}`;
  const most = mostPools(decided, plan);
  const used = new Set([decided.home, ...decided.shares.map(({ pool }) => pool)]).size;
  return used > most ? `used ${used} pools, and may use ${most}` : undefined;
}

function fewestThreads({ desired }: Decided, { scenario: { policy } }: Plan): number {
  if (holdsProcessors(policy)) return desired;
  return policy.inPool === 'gang' ? 1 : Math.max(1, Math.floor(policy.minParallelism * desired + 1e-9));
}

function mostPools({ desired, jobClass, coordinator }: Decided, plan: Plan): number {
  const { scenario, classes, poolSizes } = plan;
  const { policy, coordination } = scenario;
  if (holdsProcessors(policy)) return Infinity;
  if (policy.spanning === 'none' || coordination.information === 'tokens') return 1;
  if (policy.spanning === 'unlimited' || policy.resizePools) return Infinity;

  const groupSize = poolSizes.length / coordination.coordinators;
  const group =
    coordination.structure === 'shared'
      ? poolSizes
      : poolSizes.slice(coordinator * groupSize, (coordinator + 1) * groupSize);
  const sizes = classes[jobClass].pools?.map((pool) => poolSizes[pool]) ?? group;
  // With probes the mean is that of the pools that were asked, which can be as low as the least.
  const meanSize =
    coordination.information === 'probes'
      ? sizes.reduce((least, size) => Math.min(least, size))
      : sum(sizes) / sizes.length;
  return Math.max(1, Math.round((policy.spanning * desired) / meanSize + 1e-9));
}
