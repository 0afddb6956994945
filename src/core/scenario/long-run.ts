import { toUnits } from '../kernel/ticks.js';
import { holdsProcessors } from '../model/parameters.js';
import { formatNumber, plural } from '../support/words.js';
import { expectedMeasuredSpan } from './fault-times.js';
import type { Plan } from './plan.js';

/** Either takes in the order of half a minute. */
const MANY_SLICES = 5e8;
const MANY_JOBS = 5e6;
/** A fault that makes a run this many times as long was probably meant to last for ever. */
const PROLONGED = 100;

/** Why a run will take long, and what would shorten it. Undefined for an ordinary run. */
export function longRunNote(plan: Plan): string | undefined {
  const { run, policy } = plan.scenario;
  const jobs = plan.parameters.endMeasured * run.replications;
  const slices = slicesOf(plan) * run.replications;
  const fewerJobs = plan.log
    ? 'workload.traceOptions.maxJobs takes a part of the log'
    : 'fewer jobs or replications would shorten it';
  const prolonged = toUnits(expectedMeasuredSpan(plan).to) / plan.expectedSpan.to;
  if (prolonged > PROLONGED)
    return 'this run may take long: a fault lasts far past its last measured arrival, and the run goes on until the jobs that it holds up have ended';
  if (slices > MANY_SLICES) {
    const count = formatNumber(Number((slices / 1e6).toPrecision(2)));
    return (
      `this run may take long: its work is about ${count} million slices of ${policy.timeSlice}. ` +
      `policy.inPool: fluid plays no single slices, a longer policy.timeSlice makes fewer, and ${fewerJobs}`
    );
  }
  return jobs > MANY_JOBS
    ? `this run will take long: it has ${plural(jobs, 'job')}; ${fewerJobs}`
    : undefined;
}

function slicesOf({ scenario: { policy, workload }, jobs, machine, expectedSpan, parameters }: Plan): number {
  if (holdsProcessors(policy) || policy.inPool === 'fluid') return 0;
  const work = jobs
    ? jobs.work.reduce((total, own) => total + own)
    : workload.load * machine.processors * expectedSpan.to;
  return work / toUnits(parameters.sliceTicks);
}
