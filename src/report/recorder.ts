import { MAX_TICKS, toTicks } from '../core/kernel/ticks.js';
import type {
  Decided,
  Dispatched,
  JobLoadChanged,
  LoadChanged,
  MessageLost,
  Observation,
  ThreadMoved,
} from '../core/model/observations.js';
import type { Watcher } from '../core/run/watch.js';
import type { AnyMessage } from './actors.js';
import type { OutageWindow } from './outage-windows.js';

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
  message(message: AnyMessage): void;
  move(move: ThreadMoved): void;
  lost(message: MessageLost): void;
  /** These come last, once it is known where the recording cuts them off. */
  outage(window: OutageWindow): void;
  decision(decision: Decided): void;
  load(load: LoadChanged): void;
}

/** The stride between two stops adapts, so that about this many observations are held at once. */
const BATCH = 20_000;

/** A cut is no actor's doing, so nobody observes it. Outages are taken from the plan instead. */
type Item = Observation | OutageWindow;

const timeOf = (seen: Item): number => ('arrivesAt' in seen ? seen.arrivesAt : seen.time);

/** Turns the observations of a window into the items of a `RecordingSink`, up to a number of them. */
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
  private readonly outagesBegun: OutageWindow[] = [];
  private readonly laterOutages: Iterator<OutageWindow, undefined>;
  private nextOutage: OutageWindow | undefined;

  /** It passes on `room` items, and then finishes the instant and the stints in progress. */
  constructor(
    private readonly sink: RecordingSink,
    window: TimeWindow | undefined,
    private room: number,
    outagesFrom: (tick: number) => Iterator<OutageWindow, undefined> = () => [].values(),
  ) {
    this.from = toTicks(window?.from ?? 0);
    this.to = Math.min(toTicks(window?.to ?? Infinity), MAX_TICKS);
    this.nextStop = this.from;
    this.laterOutages = outagesFrom(this.from);
    this.nextOutage = this.laterOutages.next().value;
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
    for (const seen of this.withOutages(due, through)) {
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
    for (const outage of this.outagesBegun) {
      const until = Math.min(outage.until, this.endedAt);
      if (until > outage.time) this.sink.outage({ ...outage, until });
    }
  }

  /** An outage follows the observations of its first tick, which may show what a window opens on. */
  private *withOutages(observations: readonly Observation[], through: number): Generator<Item> {
    for (const seen of observations) {
      yield* this.outagesThrough(timeOf(seen) - 1);
      yield seen;
    }
    yield* this.outagesThrough(through);
  }

  private *outagesThrough(tick: number): Generator<OutageWindow> {
    for (
      ;
      this.nextOutage && this.nextOutage.time <= tick;
      this.nextOutage = this.laterOutages.next().value
    ) {
      yield this.nextOutage;
    }
  }

  private record(seen: Item, time: number): void {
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
      case 'peerMessage':
        this.sink.message(seen);
        break;
      case 'threadMoved':
        this.sink.move(seen);
        break;
      case 'lost':
        this.sink.lost(seen);
        break;
      case 'cut':
      case 'pause':
        this.outagesBegun.push(seen);
        if (seen.kind === 'pause' && seen.actor.kind === 'pool') this.interrupt(seen.actor.number, seen);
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

  /** A paused pool's threads keep their processors, but do nothing. Each stint or stay goes on as a new one. */
  private interrupt(pool: number, { time, until }: OutageWindow): void {
    for (const [key, dispatched] of this.running) {
      if (dispatched.pool !== pool) continue;
      this.endStint(dispatched, time);
      const switchLeft = Math.max(0, dispatched.workFrom - time);
      this.running.set(key, { ...dispatched, time: until, workFrom: until + switchLeft });
      this.room--;
    }
    for (const [key, jobLoad] of this.sharing) {
      if (jobLoad.pool !== pool) continue;
      this.endStay(jobLoad, time);
      this.sharing.set(key, { ...jobLoad, time: until });
      this.room--;
    }
  }

  private changeJobLoad(jobLoad: JobLoadChanged): void {
    const key = `${jobLoad.pool}/${jobLoad.job}/${jobLoad.guest}`;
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

/** The sort is stable, and the observations that it leaves equal are one actor's or one link's, in their own order. */
function inFixedOrder(one: Observation, other: Observation): number {
  if (timeOf(one) !== timeOf(other)) return timeOf(one) - timeOf(other);
  const [first, second] = [sourceOf(one), sourceOf(other)];
  return first.map((part, index) => part - second[index]).find((difference) => difference !== 0) ?? 0;
}

function sourceOf(seen: Observation): [pool: number, group: number, actor: number, peer: number] {
  switch (seen.kind) {
    case 'message':
      return [seen.pool, seen.toPool ? 1 : 2, seen.coordinator, 0];
    case 'peerMessage':
      return [seen.pool, 3, seen.to, seen.from];
    case 'threadMoved':
      return [seen.pool, 4, seen.to, 0];
    case 'lost':
      return [seen.pool, 5, seen.from.coordinator ?? 0, 0];
    default:
      return [seen.pool, 0, 'coordinator' in seen ? seen.coordinator : 0, 0];
  }
}
