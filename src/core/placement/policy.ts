/** The job that is being placed. */
export interface PlacedJob {
  /** Its place in arrival order, from 0. */
  readonly number: number;
  /** The threads that it asks for. */
  readonly parallelism: number;
  /** Its total parallel work. */
  readonly work: number;
  readonly className: string;
}

export interface ForkingJob extends PlacedJob {
  readonly home: number;
}

/** The pools as the coordinator sees them, which may be out of date. */
export interface Loads {
  /** The pools that the job may use, in rising order. */
  readonly pools: readonly number[];
  /** The mean size of those pools. */
  readonly meanSize: number;
  size(pool: number): number;
  /** Running and queued threads. */
  load(pool: number): number;
  /** max(0, size − load). */
  idle(pool: number): number;
  /** Jobs that have a master or threads in the pool. */
  jobs(pool: number): number;
  /** Up to `count` pools by rising load, the lowest number first on a tie. It does not scan every pool. */
  leastLoaded(count: number): number[];
  /** The pool with the fewest jobs, the lowest number on a tie. */
  fewestJobs(): number;
}

/** The loads as a user's policy sees them. `age` and `inFlight` need reports, or a protocol in their place. */
export interface TimedLoads extends Loads {
  /** The present time, in units. */
  readonly now: number;
  /** The time since the believed report was sent, or since 0 if there has been none. */
  age(pool: number): number;
  /** The threads that this coordinator has sent to the pool, and that the believed report does not include. */
  inFlight(pool: number): number;
}

export interface Allocation {
  pool: number;
  threads: number;
}

/** Picks the job's home pool. `random` gives seeded uniform draws from [0, 1). */
export type HomeDecision<Seen = Loads> = (job: PlacedJob, loads: Seen, random: () => number) => number;

/** Says how many threads the job gets in which pools: from 1 to `job.parallelism` in all. */
export type ForkDecision<Seen = Loads> = (job: ForkingJob, loads: Seen, random: () => number) => Allocation[];

/** A thread that joins its pool's run queue. Times are in units. */
export interface QueuedThread {
  /** The work that it has left, with overheads, and with any that follows a wait for I/O. */
  readonly remaining: number;
  /** The work that it has done. */
  readonly served: number;
  /** Its job's number. */
  readonly job: number;
  /** When its job arrived. */
  readonly arrival: number;
  readonly className: string;
  readonly phase: 'init' | 'para' | 'final';
}

/** Gives a finite number. The least goes first, and equals go in order of joining. */
export type PriorityDecision = (thread: QueuedThread) => number;

/** Names a pool or a coordinator. */
export type ActorAddress =
  { pool: number; coordinator?: undefined } | { coordinator: number; pool?: undefined };

/** What a handler may know and do, in a pool or a coordinator. Times are in units. */
export interface ActorSelf<Data> {
  readonly number: number;
  readonly now: number;
  /** How many there are of each in the machine. */
  readonly pools: number;
  readonly coordinators: number;
  /** The actor's own seeded uniform draws from [0, 1). */
  random(): number;
  /** Sends a copy of plain JSON data to any other pool or coordinator. It may be lost. */
  send(to: ActorAddress, data: Data): void;
  /** Sets the actor's one timer, in place of any earlier one. */
  setTimer(after: number): void;
}

export interface PoolSelf<Data = unknown> extends ActorSelf<Data> {
  readonly size: number;
  /** Running and queued threads. */
  readonly load: number;
  /** max(0, size − load). */
  readonly idle: number;
  /** The PARA threads that wait, and have not moved before. */
  readonly movable: number;
  /** 1 for every pool, unless the machine has a table of distances. */
  distance(pool: number): number;
  /** Sends up to so many movable threads to another pool, and returns how many went. */
  move(pool: number, threads: number): number;
}

export interface CoordinatorSelf<Data = unknown> extends ActorSelf<Data> {
  /** What it believes of all its pools. */
  readonly loads: TimedLoads;
  /** Sets its picture of one of its pools. It needs `coordination.information: protocol`. */
  believe(pool: number, load: number): void;
}

export interface Handlers<Self, Data> {
  /** At time 0, before anything else. */
  start?(self: Self): void;
  message?(self: Self, data: Data, from: ActorAddress): void;
  timer?(self: Self): void;
}

export interface PoolHandlers<Data = unknown> extends Handlers<PoolSelf<Data>, Data> {
  /** Once in each instant in which a thread has come or left. */
  changed?(self: PoolSelf<Data>): void;
}

export type CoordinatorHandlers<Data = unknown> = Handlers<CoordinatorSelf<Data>, Data>;

/** Handlers that run inside each pool and each coordinator. `Data` is what their messages carry. */
export interface Protocol<Data = unknown> {
  pool?: PoolHandlers<Data>;
  coordinator?: CoordinatorHandlers<Data>;
}

/** The scenario's `policy.params`. */
// biome-ignore lint/suspicious/noExplicitAny: with `unknown`, a factory could not declare its params as an interface.
export type PolicyParams = Record<string, any>;

/** A user's policy. The scenario's own rule makes a decision that is left out. */
export interface Policy extends Protocol {
  /** Shown in results, errors and legends. */
  name?: string;
  home?: HomeDecision<TimedLoads>;
  fork?: ForkDecision<TimedLoads>;
  /** It runs in the pools, so the `threads` engine needs the policy's file. */
  priority?: PriorityDecision;
}

/** A policy that keeps state is given as a function, which makes it afresh for each coordinator and pool. */
export type PolicySource = Policy | PolicyFactory;

/** It is declared as a method, so that a factory may give its own params a narrower type. */
export type PolicyFactory = { make(params: PolicyParams): Policy }['make'];
