/** A backlog that a cut or pause leaves is no sign of saturation. */
import { toTicks } from '../kernel/ticks.js';
import { jobsInATick, longestRepeatedFault, oneOffFaults } from '../scenario/fault-times.js';
import type { Plan } from '../scenario/plan.js';
import { sum } from '../support/sum.js';
import { type Glance, jobsIn } from './snapshot.js';

/**
 * Jobs that are let go together share the processors and end together, so their number can still double while their
 * work shrinks. That lasts for up to this many times as long as the fault did.
 */
const AFTERMATH = 3;
const SWING = 2;

/** Follows how many of the jobs in the system the faults can account for. */
export class FaultBacklog {
  private readonly oneOffs: [start: number, end: number][];
  private readonly repeatedTicks: number;
  private readonly jobsInATick: number;
  private ofOneOffs = 0;
  /** At the last look that no fault had disturbed, the jobs that it could not account for. */
  private others = 0;
  private lastLook = 0;

  constructor(private readonly plan: Plan) {
    this.oneOffs = oneOffFaults(plan);
    this.repeatedTicks = longestRepeatedFault(plan);
    this.jobsInATick = jobsInATick(plan);
  }

  get jobs(): number {
    return this.ofOneOffs + this.ofRepeats;
  }

  /** Faults that repeat each leave about the same backlog, so one that keeps growing passes this. */
  get ofRepeats(): number {
    return AFTERMATH * this.jobsInATick * this.repeatedTicks;
  }

  note(glance: Glance): void {
    const jobs = jobsIn(glance);
    if (this.disturbs(this.lastLook, glance.time))
      this.ofOneOffs = Math.max(this.ofOneOffs, jobs - this.others);
    else {
      this.ofOneOffs = Math.min(this.ofOneOffs, SWING * jobs);
      this.others = Math.max(0, jobs - this.ofOneOffs);
    }
    this.lastLook = glance.time;
  }

  /** The longest that faults can have held anything up, by a time. */
  ticksBy(time: number): number {
    const once = this.oneOffs.map(([start, end]) => Math.max(0, Math.min(time, end) - start));
    return sum(once) + this.repeatedTicks;
  }

  /** Of the mean response times of equal stretches of the measured jobs, the longest series that no one-off fault touched. */
  undisturbed(batches: readonly number[]): number[] {
    const { warmup, jobs } = this.plan.scenario.run;
    const startOf = (batch: number): number => (warmup + (batch * jobs) / batches.length) / this.jobsInATick;
    const series: number[][] = [[]];
    for (const [batch, mean] of batches.entries()) {
      // Its arrivals are only expected at these times, so its neighbours' times count too.
      if (this.disturbs(startOf(batch - 1), startOf(batch + 2) + toTicks(mean))) series.push([]);
      else series.at(-1)?.push(mean);
    }
    return series.reduce((longest, each) => (each.length > longest.length ? each : longest));
  }

  private disturbs(from: number, to: number): boolean {
    return this.oneOffs.some(([start, end]) => start <= to && end + AFTERMATH * (end - start) >= from);
  }
}
