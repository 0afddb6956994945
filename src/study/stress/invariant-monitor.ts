/**
 * The checkers see only what a trace would show, and work out latencies, cuts, pauses and the cost of a move from the
 * scenario, without the simulator's code. Each has a fault in test/study/stress that is planted to show that it can fail.
 */
import { toTicks } from '../../core/kernel/ticks.js';
import type { Observation, Observer } from '../../core/model/observations.js';
import type { Watcher } from '../../core/run/watch.js';
import type { Plan } from '../../core/scenario/plan.js';
import type { RunResult } from '../../core/statistics/result.js';
import { admittedInOrder, noThreadWaits } from './checkers/admission.js';
import { causality, noLateNews } from './checkers/causality.js';
import type { Checker } from './checkers/checker.js';
import { gangsTogether } from './checkers/gangs-together.js';
import { jobsEndOnce } from './checkers/jobs-end-once.js';
import { measuredTime } from './checkers/measured-time.js';
import { movedThreadsEndOnce, onlyMovableMove } from './checkers/moves.js';
import { linksHold, pausedDoNothing } from './checkers/network.js';
import { noNeedlessIdling } from './checkers/no-needless-idling.js';
import { oneThreadAProcessor } from './checkers/one-thread-a-processor.js';
import { reviewsHeld } from './checkers/reviews-held.js';
import { periodsKept, readsBeforeActing } from './checkers/timing.js';
import { withinAllowance } from './checkers/within-allowance.js';
import { withinBandwidth } from './checkers/within-bandwidth.js';
import { withinGroup } from './checkers/within-group.js';
import { workConserved } from './checkers/work-conserved.js';

/** Each gives null for a scenario to which its invariant does not apply. */
const CHECKERS: ((plan: Plan, hasOwnFork: () => boolean) => Checker | null)[] = [
  causality,
  noLateNews,
  pausedDoNothing,
  linksHold,
  periodsKept,
  jobsEndOnce,
  onlyMovableMove,
  movedThreadsEndOnce,
  oneThreadAProcessor,
  withinGroup,
  withinAllowance,
  noThreadWaits,
  admittedInOrder,
  noNeedlessIdling,
  gangsTogether,
  reviewsHeld,
  withinBandwidth,
  workConserved,
  readsBeforeActing,
  measuredTime,
];

/** Checkers let go of ended jobs at each stop. */
const JOBS_BETWEEN_STOPS = 500;

/** Shows a whole run to every checker that applies to it. */
export class InvariantMonitor implements Watcher {
  readonly from = 0;
  nextStop: number;
  private readonly stride: number;
  private readonly checkers: Checker[];

  constructor(plan: Plan, hasOwnFork: () => boolean, observer?: Observer) {
    this.checkers = CHECKERS.flatMap((make) => make(plan, hasOwnFork) ?? []);
    if (observer) this.checkers.push({ see: observer });
    this.stride = Math.max(
      1,
      toTicks((plan.expectedSpan.to * JOBS_BETWEEN_STOPS) / plan.parameters.endMeasured),
    );
    this.nextStop = this.stride;
  }

  see(observation: Observation): void {
    for (const checker of this.checkers) checker.see(observation);
  }

  caughtUp(): void {
    this.runEnded();
    this.nextStop += Math.max(this.stride, Math.floor(this.nextStop / 100));
  }

  runEnded(): void {
    for (const checker of this.checkers) checker.caughtUp?.();
  }

  finish(result: RunResult): void {
    for (const checker of this.checkers) checker.finish?.(result);
  }
}
