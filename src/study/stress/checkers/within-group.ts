import type { Decided } from '../../../core/model/observations.js';
import type { Plan } from '../../../core/scenario/plan.js';
import { at, type Checker, Violation } from './checker.js';

const INVARIANT = "a job stays with its coordinator, in that one's group of pools";

export function withinGroup({ parameters, poolSizes, scenario }: Plan): Checker | null {
  const { coordinators, structure } = parameters;
  if (coordinators === 1) return null;

  const takesTurns = structure !== 'tree' && !scenario.coordination.arrivalShares;
  const groupSize = poolSizes.length / coordinators;
  const owners = new Map<number, number>();
  const ended: number[] = [];

  function checkDecision({ job, coordinator, home, shares }: Decided): void {
    const owner = owners.get(job) ?? (takesTurns ? job % coordinators : coordinator);
    owners.set(job, owner);
    if (coordinator !== owner) {
      throw new Violation(
        INVARIANT,
        `coordinator ${coordinator} placed job ${job}, which belongs to coordinator ${owner}`,
      );
    }
    const stray = [home, ...shares.map(({ pool }) => pool)].find((pool) => isOutside(job, pool));
    if (stray !== undefined)
      throw new Violation(INVARIANT, `job ${job} of group ${owner} was placed in pool ${stray}`);
  }

  function isOutside(job: number, pool: number): boolean {
    return structure !== 'shared' && Math.floor(pool / groupSize) !== owners.get(job);
  }

  return {
    see(seen) {
      if (seen.kind === 'decided' && seen.decision === 'group') owners.set(seen.job, seen.home);
      else if (seen.kind === 'decided') checkDecision(seen);
      else if (seen.kind === 'finished') ended.push(seen.job);
      else if (seen.kind === 'threadMade' && isOutside(seen.job, seen.pool)) {
        throw new Violation(
          INVARIANT,
          `job ${seen.job} of group ${owners.get(seen.job)} had a thread ${at(seen)}`,
        );
      }
    },
    caughtUp() {
      for (const job of ended.splice(0)) owners.delete(job);
    },
  };
}
