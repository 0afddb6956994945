/** A queue that a herd of jobs leaves in one pool drains while later jobs go elsewhere, so it is no sign of saturation. */

import { toUnits } from '../kernel/ticks.js';
import type { Plan } from '../scenario/plan.js';
import type { Scenario } from '../schema/scenario.js';
import { sum } from '../support/sum.js';
import { arrivalRate } from '../workload/classes.js';

/** Herds differ in size, and one may join what is left of another. */
const MARGIN = 2;
/** A queue that grows steadily at least doubles while the arrivals do, so it passes this factor. */
const REPEAT_MARGIN = 1.5;

/** How long it can take before decisions answer to a change of load. */
export function slowestNewsTicks({ parameters }: Plan): number {
  const { latencyTicks, reportTicks, processControlTicks, root } = parameters;
  return (
    latencyTicks + reportTicks + processControlTicks + (root ? root.latencyTicks + root.summaryTicks : 0)
  );
}

/** Whether a decision can overlook threads that earlier ones have sent to a pool. */
export function mayHerd({ countInFlight, structure, coordinators }: Scenario['coordination']): boolean {
  return !countInFlight || (structure === 'shared' && coordinators > 1);
}

/** The most threads that may be sent to one pool before the decisions learn that it is full. */
export function herdThreads(plan: Plan): number {
  const { coordination, workload } = plan.scenario;
  if (!mayHerd(coordination)) return 0;
  const jobs = arrivalRate(workload, plan.machine.processors) * toUnits(slowestNewsTicks(plan));
  return MARGIN * jobs * sum(plan.classes.map(({ share, meanParallelism }) => share * meanParallelism));
}

/** A user's policy may herd for reasons of its own. Its queues are then no longer than those of much earlier in the run. */
export class EarlierQueues {
  private longest = 0;
  private doubling = { arrived: 0, longest: 0 };
  private longestBefore = 0;

  /** The threads that may wait in a pool which has not fallen further behind. */
  get herdThreads(): number {
    return REPEAT_MARGIN * this.longestBefore;
  }

  note(arrived: number, longestQueue: number): void {
    this.longest = Math.max(this.longest, longestQueue);
    if (arrived < 2 * this.doubling.arrived) return;
    this.longestBefore = this.doubling.longest;
    this.doubling = { arrived, longest: this.longest };
  }
}
