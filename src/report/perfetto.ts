/** Writes a run as a trace for Perfetto or chrome://tracing, with a process for each pool and coordinator. */

import { TICKS_PER_UNIT, toUnits } from '../core/kernel/ticks.js';
import { NO_JOB } from '../core/model/messages.js';
import {
  type Decided,
  type LoadChanged,
  type MessageLost,
  ROOT,
  type ThreadMoved,
} from '../core/model/observations.js';
import type { Plan } from '../core/scenario/plan.js';
import { unitsPerSecond } from '../core/scenario/time-unit.js';
import type { OutputFile } from '../shell/files/output-file.js';
import { type Actor, type AnyMessage, endsOf, nameOf } from './actors.js';
import { type OutageWindow, outageWindows } from './outage-windows.js';
import { type FluidStay, Recorder, type RecordingSink, type Stint, type TimeWindow } from './recorder.js';
import { type Process, TraceEvents } from './trace-events.js';

/** Some tens of megabytes, which a browser still opens with ease. */
const MOST_ITEMS = 100_000;

const movedHere = (guest: number | undefined): object =>
  guest === undefined ? {} : { thread: guest, moved: true };

export class PerfettoTrace implements RecordingSink {
  readonly recorder: Recorder;
  private readonly events: TraceEvents;
  private readonly coordinators: number;
  /** For each fluid pool, the tick from which each of its tracks is free. */
  private readonly fluidTracks = new Map<number, number[]>();

  constructor({ scenario, parameters }: Plan, file: OutputFile, window: TimeWindow | undefined) {
    this.recorder = new Recorder(this, window, MOST_ITEMS, (from) => outageWindows(parameters, from));
    const nanosecondsPerTick = 1e9 / (unitsPerSecond(scenario) * TICKS_PER_UNIT);
    this.events = new TraceEvents(file, { scenario: scenario.name }, nanosecondsPerTick);
    this.coordinators = scenario.coordination.coordinators;
  }

  stint({ pool, processor, job, thread, phase, time, workFrom, until, guest }: Stint): void {
    const track = this.events.track(this.pool(pool), `processor ${processor}`, processor);
    if (workFrom > time) this.events.slice(track, 'switch', 'overhead', time, workFrom, { job });
    if (until > workFrom) {
      this.events.slice(
        track,
        `job ${job}`,
        phase,
        workFrom,
        until,
        phase === 'para' ? { job, thread, ...movedHere(guest) } : { job },
      );
    }
  }

  /** A fluid pool ties no thread to a processor, so a job takes the first track that is free. */
  fluidStay({ pool, job, phase, threads, time, until, guest }: FluidStay): void {
    const freeFrom = this.fluidTracks.get(pool) ?? [];
    this.fluidTracks.set(pool, freeFrom);
    let row = 0;
    while (freeFrom[row] > time) row++;
    freeFrom[row] = until;
    const track = this.events.track(this.pool(pool), `jobs ${row}`, row);
    this.events.slice(track, `job ${job}`, phase, time, until, { job, threads, ...movedHere(guest) });
  }

  decision({ decision, coordinator, job, startedAt, time, home, shares }: Decided): void {
    const track = this.events.track(this.coordinator(coordinator), 'decisions', 0);
    const args = decision === 'group' ? { job, group: home } : { job, home, shares };
    this.events.slice(track, decision, 'decision', startedAt, time, args);
  }

  load({ pool, time, load }: LoadChanged): void {
    this.events.counter(this.pool(pool), 'load', time, { threads: load });
  }

  message(message: AnyMessage): void {
    const { job } = message;
    this.arrow(message.message, 'message', message, job === NO_JOB ? {} : { job });
  }

  move(move: ThreadMoved): void {
    const { job, thread, remainingTicks, workTicks } = move;
    const work = { remainingWork: toUnits(remainingTicks), addedWork: toUnits(workTicks - remainingTicks) };
    this.arrow('move', 'move', move, { job, thread, ...work });
  }

  lost(message: MessageLost): void {
    const [from, to] = endsOf(message);
    const track = this.events.track(this.processOf(from), 'lost', -3);
    this.events.instant(track, `lost ${message.message}`, 'fault', message.time, { to: nameOf(to) });
  }

  outage({ kind, actor, time, until }: OutageWindow): void {
    const track = this.events.track(this.processOf(actor), `${kind}s`, kind === 'cut' ? -4 : -5);
    this.events.slice(track, kind, 'fault', time, until, {});
  }

  close(): void {
    this.events.close();
  }

  private arrow(name: string, category: string, sent: AnyMessage | ThreadMoved, args: object): void {
    const [from, to] = endsOf(sent).map((actor) => this.processOf(actor));
    this.events.arrow(
      name,
      category,
      { process: from, time: sent.time },
      { process: to, time: sent.arrivesAt },
      args,
    );
  }

  private processOf({ kind, number }: Actor): Process {
    return kind === 'pool' ? this.pool(number) : this.coordinator(number);
  }

  /** Viewers list processes by number: the root, the coordinators, and then the pools. */
  private coordinator(number: number): Process {
    const name = number === ROOT ? 'root' : this.coordinators > 1 ? `coordinator ${number}` : 'coordinator';
    return { pid: 1 + number - ROOT, name };
  }

  private pool(number: number): Process {
    return { pid: this.coordinator(this.coordinators).pid + number, name: `pool ${number}` };
  }
}
