import type { Observation } from '../../../core/model/observations.js';
import type { Plan } from '../../../core/scenario/plan.js';
import { at, type Checker, Violation } from './checker.js';
import { InstantEnds, Occupancy } from './tracking.js';

const INVARIANT = "a gang's threads run together";

interface Gang {
  job: number;
  threads: number;
  running: number;
  spans: boolean;
}

/**
 * Also: a gang that spans pools starts only with a slot, and no other gang waits while it would fit, or is
 * passed over by a slot that gives nobody a turn.
 */
export function gangsTogether({ parameters, poolSizes }: Plan): Checker | null {
  if (parameters.inPool !== 'gang') return null;

  const spanningJobs = new Set<number>();
  const gangsByPool = poolSizes.map(() => new Map<number, Gang>());
  const running = new Occupancy<Gang>();
  const lastDispatchAt = poolSizes.map(() => -1);

  function inspect(last: Observation): void {
    const gangs = [...gangsByPool[last.pool].values()];
    const idle = gangs.reduce((left, gang) => left - gang.running, poolSizes[last.pool]);
    // Without latency a gang can arrive after its instant's slot has begun.
    const isSlot = last.time % parameters.sliceTicks === 0 && parameters.latencyTicks > 0;
    const wasSkipped = isSlot && lastDispatchAt[last.pool] < last.time && !gangs.some(({ spans }) => spans);
    for (const { job, threads, running: count, spans } of gangs) {
      if (count === 0 && wasSkipped) {
        throw new Violation(INVARIANT, `job ${job} waited, and no gang got the new slot, ${at(last)}`);
      }
      if (count > 0 && count < threads) {
        throw new Violation(INVARIANT, `${count} of job ${job}'s ${threads} threads ran, ${at(last)}`);
      }
      if (count === 0 && !spans && threads <= idle) {
        throw new Violation(INVARIANT, `job ${job} waited though it would fit, ${at(last)}`);
      }
    }
  }

  const instants = new InstantEnds(inspect);
  return {
    see(seen) {
      if (seen.kind === 'decided' && seen.shares.length > 1) spanningJobs.add(seen.job);
      if (seen.kind !== 'threadMade' && seen.kind !== 'dispatched' && seen.kind !== 'vacated') return;
      instants.pass(seen);
      const gangs = gangsByPool[seen.pool];
      if (seen.kind === 'threadMade') {
        const spans = seen.phase === 'para' && spanningJobs.has(seen.job);
        const gang = gangs.get(seen.job) ?? { job: seen.job, threads: 0, running: 0, spans };
        gangs.set(seen.job, gang);
        gang.threads++;
      } else if (seen.kind === 'dispatched') {
        const gang = gangs.get(seen.job) as Gang;
        running.set(seen, gang);
        gang.running++;
        lastDispatchAt[seen.pool] = seen.time;
        if (gang.spans && seen.time % parameters.sliceTicks !== 0) {
          throw new Violation(
            INVARIANT,
            `job ${seen.job} spans pools and started in the middle of a slot, ${at(seen)}`,
          );
        }
      } else {
        const gang = running.take(seen) as Gang;
        gang.running--;
        if (seen.ranOut && --gang.threads === 0) gangs.delete(gang.job);
      }
    },
    caughtUp: () => instants.flush(),
  };
}
