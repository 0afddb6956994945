import { toTicks, toUnits } from '../kernel/ticks.js';
import type { Plan } from '../scenario/plan.js';
import type { OverTime } from './result.js';
import { addUp, ratio } from './sums.js';

/** A run of the expected length fills half of these. */
const MOST_STEPS = 400;

const emptyStep = (): Step => ({ jobs: 0, responseTicks: 0, ticks: 0, jobTicks: 0 });
type Step = Record<'jobs' | 'responseTicks' | 'ticks' | 'jobTicks', number>;

/** Response time and backlog in equal steps of time, over all replications. The steps double when a run outgrows them. */
export class TimeSeries {
  private steps: Step[] = [];
  private readonly from: number;
  private stepTicks: number;

  constructor({ expectedSpan: { from, to } }: Plan) {
    this.from = toTicks(from);
    this.stepTicks = Math.max(1, toTicks((2 * (to - from)) / MOST_STEPS));
  }

  addJob(arrival: number, responseTicks: number): void {
    const step = this.stepAt(arrival);
    step.jobs++;
    step.responseTicks += responseTicks;
  }

  /** So many jobs were in the system from one tick up to another. */
  addBacklog(jobs: number, from: number, to: number): void {
    for (let time = from; time < to; ) {
      const step = this.stepAt(time);
      const ticks = Math.min(to - time, this.stepTicks - ((time - this.from) % this.stepTicks));
      step.ticks += ticks;
      step.jobTicks += jobs * ticks;
      time += ticks;
    }
  }

  summary(): OverTime {
    return {
      from: toUnits(this.from),
      step: toUnits(this.stepTicks),
      responseTime: this.steps.map(({ jobs, responseTicks }) =>
        jobs > 0 ? toUnits(responseTicks / jobs) : null,
      ),
      backlog: this.steps.map(({ jobTicks, ticks }) => ratio(jobTicks, ticks)),
    };
  }

  private stepAt(time: number): Step {
    while (time - this.from >= MOST_STEPS * this.stepTicks) this.doubleSteps();
    const index = Math.floor((time - this.from) / this.stepTicks);
    while (this.steps.length <= index) this.steps.push(emptyStep());
    return this.steps[index];
  }

  private doubleSteps(): void {
    const { steps } = this;
    this.steps = steps.flatMap((step, at) =>
      at % 2 === 0 ? addUp([step, steps[at + 1] ?? emptyStep()]) : [],
    );
    this.stepTicks *= 2;
  }
}
