import { MAX_TICKS, toTicks } from '../core/kernel/ticks.js';
import type {
  Decided,
  Dispatched,
  JobLoadChanged,
  LoadChanged,
  MessagePassed,
  Observation,
} from '../core/model/observations.js';
import type { Watcher } from '../core/run/watch.js';

/** In units. */
export interface TimeWindow {
  from: number;
  to: number;
}

/** A thread's unbroken stay on a processor: the switch from `time`, then work from `workFrom` to `until`. */
export interface Stint extends Omit<Dispatched, 'kind'> {
  until: number;
}

/** A stretch for which a job kept one number of threads in a fluid pool. */
export interface FluidStay extends Omit<JobLoadChanged, 'kind'> {
  until: number;
}

/** Receives a recording, in the same order on every engine. Times are in ticks, and lie within the window. */
export interface RecordingSink {
  stint(stint: Stint): void;
  fluidStay(stay: FluidStay): void;
  message(message: MessagePassed): void;
  decision(decision: Decided): void;
  load(load: LoadChanged): void;
}

/** The stride between two stops adapts, so that about this many observations are held at once. */
const BATCH = 20_000;

const timeOf = (seen: Observation): number => (seen.kind === 'message' ? seen.arrivesAt : seen.time);

/** Turns the observations of a window into stints, messages, decisions and loads, up to a number of them. */
export class Recorder implements Watcher {
  readonly from: number;
  nextStop: number;
  /** The last tick recorded; null while recording, or if the run ended before the window began. */
  endedAt: number | null = null;
  wasCutShort = false;
  private readonly to: number;
  private stride = 1;
  private held: Observation[] = [];
  private readonly running = new Map<string, Dispatched>();
  private readonly sharing = new Map<string, JobLoadChanged>();

  /** It passes on `room` items, and then finishes the instant and the stints in progress. */
  constructor(
    private readonly sink: RecordingSink,
    window: TimeWindow | undefined,
    private room: number,
  ) {
    this.from = toTicks(window?.from ?? 0);
    this.to = Math.min(toTicks(window?.to ?? Infinity), MAX_TICKS);
    this.nextStop = this.from;
  }

  see(seen: Observation): void {
    // Without latency the engine merges load reports as it pleases. The loads themselves tell the same story.
    if (seen.kind === 'message' && seen.message === 'loadReport' && seen.arrivesAt === seen.time) return;
    this.held.push(seen);
  }

  caughtUp(): void {
    const count = this.held.length;
    this.passOn(this.nextStop, this.nextStop === this.to);
    if (this.endedAt !== null) return;
    this.stride = count < BATCH / 2 ? 2 * this.stride : Math.ceil(this.stride / (count > BATCH ? 2 : 1));
    this.nextStop = Math.min(this.to, this.nextStop + this.stride);
  }

  runEnded(time: number): void {
    this.passOn(time, true);
  }

  private passOn(through: number, isLast: boolean): void {
    const due = this.held.filter((seen) => timeOf(seen) <= through).sort(inFixedOrder);
    this.held = this.held.filter((seen) => timeOf(seen) > through);
    let lastTime = this.from;
    for (const seen of due) {
      this.wasCutShort = this.room <= 0 && timeOf(seen) > lastTime;
      if (this.wasCutShort) break;
      lastTime = Math.max(this.from, timeOf(seen));
      this.record(seen, lastTime);
    }
    if (!this.wasCutShort && !isLast) return;
    this.endedAt = this.wasCutShort ? lastTime : through;
    this.nextStop = Infinity;
    this.held = [];
    for (const dispatched of this.running.values()) this.endStint(dispatched, this.endedAt);
    for (const jobLoad of this.sharing.values()) this.endStay(jobLoad, this.endedAt);
  }

  private record(seen: Observation, time: number): void {
    switch (seen.kind) {
      case 'dispatched':
        this.running.set(`${seen.pool}/${seen.processor}`, {
          ...seen,
          time,
          workFrom: Math.max(time, seen.workFrom),
        });
        break;
      case 'vacated':
        this.endStint(this.running.get(`${seen.pool}/${seen.processor}`) as Dispatched, time);
        this.running.delete(`${seen.pool}/${seen.processor}`);
        return;
      case 'jobLoad':
        this.changeJobLoad({ ...seen, time });
        break;
      case 'message':
        this.sink.message(seen);
        break;
      case 'decided':
        this.sink.decision({ ...seen, startedAt: Math.max(this.from, seen.startedAt) });
        break;
      case 'load':
        this.sink.load({ ...seen, time });
        break;
      default:
        return;
    }
    this.room--;
  }

  private changeJobLoad(jobLoad: JobLoadChanged): void {
    const key = `${jobLoad.pool}/${jobLoad.job}`;
    const before = this.sharing.get(key);
    if (before) this.endStay(before, jobLoad.time);
    if (jobLoad.threads > 0) this.sharing.set(key, jobLoad);
    else this.sharing.delete(key);
  }

  private endStay({ kind: _kind, ...start }: JobLoadChanged, until: number): void {
    if (until > start.time) this.sink.fluidStay({ ...start, until });
  }

  private endStint({ kind: _kind, ...start }: Dispatched, until: number): void {
    if (until > start.time) this.sink.stint({ ...start, workFrom: Math.min(start.workFrom, until), until });
  }
}

/** The sort is stable, and within each of these groups the observations are one actor's, in its own order. */
function inFixedOrder(one: Observation, other: Observation): number {
  const group = (seen: Observation): number => (seen.kind !== 'message' ? 0 : seen.toPool ? 1 : 2);
  const coordinator = (seen: Observation): number => ('coordinator' in seen ? seen.coordinator : 0);
  return (
    timeOf(one) - timeOf(other) ||
    one.pool - other.pool ||
    group(one) - group(other) ||
    coordinator(one) - coordinator(other)
  );
}
