import { MinTree } from '../structures/min-tree.js';
import { type LogicalProcess, type Message, placesOf } from './logical-process.js';

/**
 * Runs logical processes in order of time: the next event, then the next. It needs no lookahead, because no
 * process is ever ahead of another.
 */
export class SequentialScheduler<Body> {
  /** The tick of the latest event. */
  now = -1;
  private readonly nextEvents: MinTree;
  private readonly places: Int32Array;

  /** The processes are in order of address. */
  constructor(private readonly processes: readonly LogicalProcess<Body>[]) {
    this.nextEvents = new MinTree(processes.length);
    this.places = placesOf(processes);
    for (const place of processes.keys()) this.reschedule(place);
  }

  /** Infinity when nothing is left to happen. */
  get nextEventAt(): number {
    return this.nextEvents.least;
  }

  deliver(message: Message<Body>): void {
    const place = this.places[message.to];
    this.processes[place].receive(message);
    this.reschedule(place);
  }

  /** Runs one instant of one process. Over a link with no latency, a process can have several turns in a tick. */
  step(): void {
    const place = this.nextEvents.leastPosition;
    this.now = this.nextEvents.least;
    this.processes[place].runUntil(this.now);
    this.reschedule(place);
  }

  private reschedule(place: number): void {
    this.nextEvents.set(place, this.processes[place].nextEventAt);
  }
}
