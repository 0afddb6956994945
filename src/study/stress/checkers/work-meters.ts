/** The work that processors did for each job, worked out from observations and not by the pools' own code. */
import { toTicks } from '../../../core/kernel/ticks.js';
import type { Dispatched, Observation, RatesChanged } from '../../../core/model/observations.js';
import { modelsBandwidth } from '../../../core/model/parameters.js';
import type { Plan } from '../../../core/scenario/plan.js';
import { Occupancy, RunningThreads } from './tracking.js';
import { windowsOf } from './windows.js';

/** A job was served `ticks`, of which up to `slack` may be rounding. */
export type OnServed = (job: number, ticks: number, slack: number) => void;

export type WorkMeter = (seen: Observation) => void;

/** No work is done in a pause, so the meters are shown each pool's own time. */
export function meterOf(plan: Plan, onServed: OnServed): WorkMeter {
  const meter = meterOfPools(plan, onServed);
  const { pauses } = plan.scenario.faults;
  if (!pauses) return meter;
  const pausesOf = windowsOf(pauses);
  return (seen) => {
    const time = pausesOf({ pool: seen.pool }).clockAt(seen.time);
    meter(
      seen.kind === 'dispatched'
        ? { ...seen, time, workFrom: time + seen.workFrom - seen.time }
        : { ...seen, time },
    );
  };
}

function meterOfPools(plan: Plan, onServed: OnServed): WorkMeter {
  if (modelsBandwidth(plan.parameters)) return meterOfRates(onServed);
  return plan.parameters.inPool === 'fluid' ? meterOfFluid(plan, onServed) : meterOfSlices(onServed);
}

function meterOfSlices(onServed: OnServed): WorkMeter {
  const running = new Occupancy<Dispatched>();
  return (seen) => {
    if (seen.kind === 'dispatched') running.set(seen, seen);
    if (seen.kind !== 'vacated') return;
    const dispatch = running.take(seen);
    if (dispatch) onServed(dispatch.job, Math.max(0, seen.time - dispatch.workFrom), 0);
  };
}

/** What plain doubles can lose of a sum of rates times durations, as a part of the sum. */
const ROUNDING = 1e-12;

function meterOfFluid({ parameters, poolSizes }: Plan, onServed: OnServed): WorkMeter {
  const { sliceTicks, overheads } = parameters;
  const threads = new RunningThreads();
  /** `served` is what a thread would have had since time 0, and `marks` has its value at each job's last change. */
  const pools = poolSizes.map((size) => ({
    size,
    load: 0,
    time: 0,
    served: 0,
    marks: new Map<number, number>(),
  }));

  function rateOf(size: number, load: number): number {
    if (load <= size) return 1;
    if (overheads.model === 'none') return size / load;
    const cost = toTicks(overheads.runQueue * Math.max(0, size - overheads.threshold) + overheads.cacheLoad);
    return size / load / (1 + cost / sliceTicks);
  }

  return (seen) => {
    if (seen.kind !== 'load' && seen.kind !== 'jobLoad') return;
    const pool = pools[seen.pool];
    pool.served += rateOf(pool.size, pool.load) * (seen.time - pool.time);
    pool.time = seen.time;
    if (seen.kind === 'load') pool.size = seen.size;
    const counted = threads.see(seen);
    if (!counted) return;

    const { job, change, running } = counted;
    const before = running - change;
    // A thread stops at a whole tick, and so may have had up to one more than it needed.
    const slack = Math.max(0, -change) + before * pool.served * ROUNDING;
    onServed(job, before * (pool.served - (pool.marks.get(job) ?? 0)), slack);
    pool.load += change;
    if (running === 0) pool.marks.delete(job);
    else pool.marks.set(job, pool.served);
  };
}

/** Where bandwidth is limited, each job has a rate of its own, which the pool shows. */
function meterOfRates(onServed: OnServed): WorkMeter {
  const threads = new RunningThreads();
  const latest = new Map<number, RatesChanged>();
  return (seen) => {
    const counted = threads.see(seen);
    if (counted) onServed(counted.job, 0, Math.max(0, -counted.change));
    if (seen.kind !== 'rates') return;
    const { time, jobs } = latest.get(seen.pool) ?? seen;
    for (const { job, threads, rate } of jobs) {
      const ticks = threads * rate * (seen.time - time);
      onServed(job, ticks, ticks * ROUNDING);
    }
    latest.set(seen.pool, seen);
  };
}
