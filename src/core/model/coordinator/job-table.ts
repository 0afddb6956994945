import { NumberedItems } from '../../structures/numbered-items.js';
import { Ring } from '../../structures/ring.js';
import { RunError } from '../../support/errors.js';
import { isMeasured, type ModelParameters } from '../parameters.js';
import type { Job } from './job.js';

/** The mean number of jobs that a call of `measuredInTransitUntil` may look at. */
const STEPS_A_FORECAST = 256;

/**
 * The jobs that have arrived and have not been retired. It hears of an end as soon as the engine does, which no
 * decision may, so decisions never read its counts.
 */
export class JobTable {
  arrived = 0;
  ended = 0;
  /** Hears of each job whose measurements are final, in an order that depends on the engine. */
  onRetired: ((job: Job) => void) | null = null;
  private measuredLeft: number;
  private readonly byNumber: NumberedItems<Job>;
  private readonly ending = new Ring<Job>();
  private inTransitUntil = 0;
  private stepsOwed = 0;

  constructor(
    private readonly parameters: ModelParameters,
    processors: number,
  ) {
    this.byNumber = new NumberedItems(Math.max(64, processors / 4));
    this.measuredLeft = parameters.endMeasured - parameters.firstMeasured;
  }

  get haveMeasuredEnded(): boolean {
    return this.measuredLeft === 0;
  }

  add(job: Job): void {
    this.byNumber.add(job);
    this.arrived++;
    // Jobs that are let go this early mostly die young, which costs the garbage collector nothing.
    this.retireBefore(job.arrival);
  }

  get(number: number): Job {
    const job = this.byNumber.get(number);
    if (job === undefined) throw new RunError(`a pool spoke of job ${number} after it had ended`);
    return job;
  }

  countEnded(job: Job): void {
    this.ended++;
    this.ending.push(job);
    if (isMeasured(job.number, this.parameters)) this.measuredLeft--;
  }

  /** The control plane must have run up to the time, since a job is charged for messages until its end is known there. */
  retireBefore(time: number): void {
    const { ending, parameters } = this;
    while (ending.length > 0 && ending.at(0).finish + parameters.latencyTicks < time) {
      const job = ending.shift();
      this.byNumber.delete(job);
      this.onRetired?.(job);
    }
  }

  /** In order of arrival. */
  unfinished(): Job[] {
    return this.byNumber
      .values()
      .filter((job) => !job.hasEnded)
      .sort((one, other) => one.number - other.number);
  }

  /** The measured jobs cannot all have ended before this. An old answer stays true, so long searches are spaced out. */
  measuredInTransitUntil(): number {
    this.stepsOwed -= STEPS_A_FORECAST;
    if (this.stepsOwed > 0) return this.inTransitUntil;
    this.stepsOwed = this.byNumber.capacity;
    for (const job of this.byNumber.values()) {
      if (!job.hasEnded && isMeasured(job.number, this.parameters))
        this.inTransitUntil = Math.max(this.inTransitUntil, job.inTransitUntil);
    }
    return this.inTransitUntil;
  }
}
