/** The sets of logical processes that the synchronizer works with. They know nothing of the model. */
import { type Address, type LogicalProcess, type Message, placesOf } from '../../kernel/logical-process.js';
import { SequentialScheduler } from '../../kernel/sequential-scheduler.js';
import { MinTree } from '../../structures/min-tree.js';

/** What a process, or a partition, guarantees. Both bounds hold until it is given another message. */
export interface OutputBounds {
  /** It will send no message before this tick. */
  earliestOutputTime: number;
  /**
   * It will send no request before this tick. A request is any message that may make its receiver send one sooner
   * than it would have. If nothing better is known, every message is one, and the two bounds are equal.
   */
  earliestRequestTime: number;
}

export interface Partition<Body> extends Readonly<OutputBounds> {
  deliver(message: Message<Body>): void;
}

/** A partition on the synchronizer's own thread. */
export interface LocalPartition<Body> extends Partition<Body> {
  /**
   * Runs the process that may be the first to send, no further than the limit. It stops short after an allowance
   * of events, and returns what is left of that.
   */
  advance(limit: number, allowance: number): number;
}

/** A partition that runs on another thread when it is told to. */
export interface RemotePartition<Body> extends Partition<Body> {
  begin(limit: number): void;
  /** Passes on what it has sent, and renews its bounds. False if it is still running after a short wait. */
  collect(): boolean;
}

/** An instant of a process with no lookahead, such as a coordinator's, is taken to cost as much as so many events. */
const EVENTS_IN_AN_INSTANT = 8;

/** Processes with no lookahead. They run in order of time, so links among them need no latency. */
export class SequentialPartition<Body> extends SequentialScheduler<Body> implements LocalPartition<Body> {
  get earliestOutputTime(): number {
    return this.nextEventAt;
  }

  get earliestRequestTime(): number {
    return this.nextEventAt;
  }

  advance(_limit: number, allowance: number): number {
    this.step();
    return allowance - EVENTS_IN_AN_INSTANT;
  }
}

/** A logical process that supplies lookahead: bounds that may lie far beyond its next event. */
export interface ProcessWithLookahead<Body> extends Readonly<OutputBounds> {
  readonly address: Address;
  /** As for any process, and it lowers its bounds as far as the message could break them. */
  receive: LogicalProcess<Body>['receive'];
  /** Plays its events through the limit, or stops short after an allowance of them. Returns what is left of that. */
  advance(limit: number, allowance: number): number;
}

/** Processes that are visited only when they may have something to send, and then play many events at once. */
export class LookaheadPartition<Body> implements LocalPartition<Body> {
  private readonly places: Int32Array;
  private readonly outputTimes: MinTree;
  private readonly requestTimes: MinTree;

  /** The processes are in order of address. */
  constructor(private readonly processes: readonly ProcessWithLookahead<Body>[]) {
    this.places = placesOf(processes);
    this.outputTimes = new MinTree(processes.length);
    this.requestTimes = new MinTree(processes.length);
    for (const place of processes.keys()) this.noteBounds(place);
  }

  get earliestOutputTime(): number {
    return this.outputTimes.least;
  }

  get earliestRequestTime(): number {
    return this.requestTimes.least;
  }

  deliver(message: Message<Body>): void {
    const place = this.places[message.to];
    this.processes[place].receive(message);
    this.noteBounds(place);
  }

  advance(limit: number, allowance: number): number {
    return this.visit(this.outputTimes.leastPosition, limit, allowance);
  }

  /** Runs one process, by its place in the list. */
  visit(place: number, limit: number, allowance: number): number {
    const left = this.processes[place].advance(limit, allowance);
    this.noteBounds(place);
    return left;
  }

  /** Follows a change in a process's bounds. */
  noteBounds(place: number): void {
    const { earliestOutputTime, earliestRequestTime } = this.processes[place];
    this.outputTimes.set(place, earliestOutputTime);
    this.requestTimes.set(place, earliestRequestTime);
  }
}
