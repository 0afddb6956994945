import type { Decided, ThreadMade } from '../../../core/model/observations.js';
import { isMeasured } from '../../../core/model/parameters.js';
import type { Plan } from '../../../core/scenario/plan.js';
import { at, type Checker, Violation } from './checker.js';

const INVARIANT = 'every job ends exactly once';

/** No job is lost, or placed or run twice. `workConserved` finds parallel threads that run twice. */
export function jobsEndOnce({ parameters }: Plan): Checker {
  const unfinished = new Set<number>();
  const stepsTaken = new Map<number, Set<string>>();
  const ended: number[] = [];
  return {
    see(seen) {
      if (seen.kind === 'arrived') unfinished.add(seen.job);
      if (seen.kind === 'finished') {
        if (!unfinished.delete(seen.job))
          throw new Violation(INVARIANT, `job ${seen.job} ended a second time, ${at(seen)}`);
        ended.push(seen.job);
      }
      if (seen.kind !== 'decided' && seen.kind !== 'threadMade') return;
      const steps = stepsTaken.get(seen.job) ?? new Set();
      stepsTaken.set(seen.job, steps);
      for (const step of singleStepsIn(seen)) {
        if (steps.has(step)) throw new Violation(INVARIANT, `job ${seen.job} had a second ${step}`);
        steps.add(step);
      }
    },
    caughtUp() {
      for (const job of ended.splice(0)) stepsTaken.delete(job);
    },
    finish({ earlyStop }) {
      const lost = [...unfinished].find((job) => isMeasured(job, parameters));
      if (lost !== undefined && !earlyStop) throw new Violation(INVARIANT, `job ${lost} never ended`);
    },
  };
}

/** What a job does only once. */
function singleStepsIn(seen: Decided | ThreadMade): string[] {
  if (seen.kind === 'decided') return seen.decision.split(' and ').map((choice) => `${choice} decision`);
  return seen.phase === 'para' ? [] : [seen.phase.toUpperCase()];
}
