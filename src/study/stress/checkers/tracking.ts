/** Bookkeeping that several checkers need. */
import type { JobLoadChanged, Observation, Phase } from '../../../core/model/observations.js';

/** Calls back with a pool's last observation of an instant, once the instant is known to be over. */
export class InstantEnds {
  private readonly latest = new Map<number, Observation>();

  constructor(private readonly onEnd: (last: Observation) => void) {}

  /** Call it before acting on the observation. */
  pass(observation: Observation): void {
    const before = this.latest.get(observation.pool);
    if (before && before.time < observation.time) this.onEnd(before);
    this.latest.set(observation.pool, observation);
  }

  flush(): void {
    for (const last of this.latest.values()) this.onEnd(last);
    this.latest.clear();
  }
}

/** What each busy processor was last given. */
export class Occupancy<Value> {
  private readonly values = new Map<number, Value>();

  get(place: Place): Value | undefined {
    return this.values.get(keyOf(place));
  }

  set(place: Place, value: Value): void {
    this.values.set(keyOf(place), value);
  }

  take(place: Place): Value | undefined {
    const value = this.get(place);
    this.values.delete(keyOf(place));
    return value;
  }
}

/** Some of a job's threads began to run in a pool, or, if `change` is negative, stopped. */
export interface RunningChange {
  time: number;
  pool: number;
  job: number;
  phase: Phase;
  change: number;
  /** How many of the job's threads now run in the pool. */
  running: number;
}

/** Counts each job's running threads alike in time-sliced pools and in fluid ones, where every ready thread runs. */
export class RunningThreads {
  private readonly dispatches = new Occupancy<{ job: number; phase: Phase }>();
  private readonly pools = new Map<number, Map<number, number>>();
  /** A fluid pool shows a job's share and each of its guests apart. */
  private readonly parts = new Map<string, number>();

  /** By job. Those with no running thread are left out. */
  in(pool: number): Map<number, number> {
    const jobs = this.pools.get(pool) ?? new Map<number, number>();
    this.pools.set(pool, jobs);
    return jobs;
  }

  see(seen: Observation): RunningChange | undefined {
    if (seen.kind === 'dispatched') this.dispatches.set(seen, seen);
    else if (seen.kind !== 'vacated' && seen.kind !== 'jobLoad') return undefined;
    const owner = seen.kind === 'vacated' ? this.dispatches.take(seen) : seen;
    if (!owner) return undefined;

    const { job, phase } = owner;
    const jobs = this.in(seen.pool);
    const before = jobs.get(job) ?? 0;
    const running =
      before + (seen.kind === 'jobLoad' ? this.changeIn(seen) : seen.kind === 'dispatched' ? 1 : -1);
    if (running === 0) jobs.delete(job);
    else jobs.set(job, running);
    return { time: seen.time, pool: seen.pool, job, phase, change: running - before, running };
  }

  private changeIn({ pool, job, guest, threads }: JobLoadChanged): number {
    const part = `${pool}/${job}/${guest}`;
    const before = this.parts.get(part) ?? 0;
    if (threads === 0) this.parts.delete(part);
    else this.parts.set(part, threads);
    return threads - before;
  }
}

interface Place {
  pool: number;
  processor: number;
}

const keyOf = ({ pool, processor }: Place): number => pool * 2 ** 20 + processor;
