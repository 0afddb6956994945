import { Ring } from '../../structures/ring.js';
import { RunError } from '../../support/errors.js';
import { isMeasured, type ModelParameters } from '../parameters.js';
import type { Job } from './job.js';

/** Ended jobs that may wait behind an older one, and how many more for each job in the system. */
const MOST_WAITING = { fixed: 1024, forEachJob: 12 };

/**
 * The jobs that have arrived and have not been handed on to the statistics. It hears of an end as soon as the
 * engine does, which no decision may, so decisions never read its counts.
 */
export class JobTable {
  arrived = 0;
  ended = 0;
  private measuredLeft: number;
  private readonly jobs = new Ring<Job>();
  /** By number, the jobs that were handed on before they ended. */
  private readonly overtaken = new Map<number, Job>();

  constructor(private readonly parameters: ModelParameters) {
    this.measuredLeft = parameters.endMeasured - parameters.firstMeasured;
  }

  get haveMeasuredEnded(): boolean {
    return this.measuredLeft === 0;
  }

  add(job: Job): void {
    this.jobs.push(job);
    this.arrived++;
  }

  get(number: number): Job {
    const index = number - (this.arrived - this.jobs.length);
    if (index >= 0) return this.jobs.at(index);
    const job = this.overtaken.get(number);
    if (!job) throw new RunError(`a pool spoke of job ${number} after it had ended`);
    return job;
  }

  countEnded(job: Job): void {
    this.ended++;
    if (isMeasured(job.number, this.parameters)) this.measuredLeft--;
  }

  /**
   * Hands on the oldest jobs in number order, which is the same on every engine: those that have ended, and any that
   * would keep too many others here. With `all`, it hands on every job.
   */
  *takeOldest(all = false): Generator<Job> {
    const { jobs, overtaken } = this;
    for (const job of overtaken.values()) if (job.hasEnded) overtaken.delete(job.number);
    const most = all ? 0 : MOST_WAITING.fixed + MOST_WAITING.forEachJob * (this.arrived - this.ended);
    while (jobs.length > most || (jobs.length > 0 && jobs.at(0).hasEnded)) {
      const job = jobs.shift();
      if (!job.hasEnded) overtaken.set(job.number, job);
      yield job;
    }
  }

  remaining(): Job[] {
    return [...this.overtaken.values(), ...this.jobs.toArray()];
  }

  /** The measured jobs cannot all have ended before this. */
  measuredInTransitUntil(): number {
    let latest = 0;
    for (const job of this.overtaken.values()) latest = Math.max(latest, this.awaitedUntil(job));
    for (let index = 0; index < this.jobs.length; index++)
      latest = Math.max(latest, this.awaitedUntil(this.jobs.at(index)));
    return latest;
  }

  private awaitedUntil(job: Job): number {
    return !job.hasEnded && isMeasured(job.number, this.parameters) ? job.inTransitUntil : 0;
  }
}
