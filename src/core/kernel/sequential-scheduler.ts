import { MinTree } from '../structures/min-tree.js';
import type { Address, Links, LogicalProcess, Message, Network } from './logical-process.js';

/**
 * Runs logical processes in order of time: the next event, then the next. It needs no lookahead, because no
 * process is ever ahead of another.
 */
export class SequentialScheduler<Carried extends Message> implements Network<Carried> {
  /** The tick of the latest event. */
  now = -1;
  private readonly nextEvents: MinTree;

  /** The processes have consecutive addresses, from `firstAddress` on. */
  constructor(
    private readonly processes: readonly LogicalProcess<Carried>[],
    private readonly links: Links,
    private readonly firstAddress: Address = 0,
  ) {
    this.nextEvents = new MinTree(processes.length);
    for (const index of processes.keys()) this.reschedule(index);
  }

  /** Infinity when nothing is left to happen. */
  get nextEventAt(): number {
    return this.nextEvents.least;
  }

  send(message: Carried): void {
    const index = message.to - this.firstAddress;
    this.processes[index].receive(message, message.time + this.links.latency(message.from, message.to));
    this.reschedule(index);
  }

  /** Runs one instant of one process. Over a link with no latency, a process can have several turns in a tick. */
  step(): void {
    const index = this.nextEvents.leastPosition;
    this.now = this.nextEvents.least;
    this.processes[index].runUntil(this.now);
    this.reschedule(index);
  }

  private reschedule(index: number): void {
    this.nextEvents.set(index, this.processes[index].nextEventAt);
  }
}
