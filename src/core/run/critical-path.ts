/**
 * Divides a job's response time into parts, along its critical path: the chain of messages, decisions and threads in
 * which each waited for the one before it, and the last ended the job.
 */
import type { Decided, MessagePassed, Observation, ThreadMoved } from '../model/observations.js';
import { ROOT } from '../model/observations.js';
import { switchCosts } from '../model/overheads.js';
import type { ModelParameters } from '../model/parameters.js';
import type { PoolContext, ThreadState } from '../model/pool/context.js';
import type { Thread } from '../model/pool/entities.js';
import type { Submodel } from '../model/submodel.js';
import { windowsBetween } from '../network/outages.js';
import { assert } from '../structures/assert.js';

const NO_PARTS = {
  messages: 0,
  probes: 0,
  reading: 0,
  faults: 0,
  admission: 0,
  decisionQueue: 0,
  decisions: 0,
  processorQueue: 0,
  io: 0,
  work: 0,
  inPool: 0,
  spanning: 0,
  move: 0,
  switches: 0,
  memoryStall: 0,
};

/** docs/results.md says what each holds. */
export type JobParts = typeof NO_PARTS;
type Part = keyof JobParts;

/** A chain from the job's arrival to the tick `at`, and the ticks of each part on it. */
interface Path {
  at: number;
  parts: JobParts;
}

const copyOf = ({ at, parts }: Path): Path => ({ at, parts: { ...parts } });

/** The paths that reach one place, by their ticks. Of two that reach it together, either is a critical one. */
class Junction {
  private readonly paths = new Map<number, Path>();

  add(path: Path, now: number): void {
    for (const at of this.paths.keys()) if (at < now) this.paths.delete(at);
    this.paths.set(path.at, path);
  }

  /** Goes on from what has just reached it. */
  leave(now: number): Path {
    const path = this.paths.get(now);
    assert(path !== undefined, 'all that a job does follows from a message or the end of a thread');
    return copyOf(path);
  }
}

const FLUID_PARTS = ['processorQueue', 'switches', 'memoryStall', 'work'] as const;
type FluidSplit = Record<(typeof FLUID_PARTS)[number], number>;

/** How one of the job's threads would have spent its time, had it been in a fluid pool all along. */
class FluidClock {
  load = 0;
  size = 1;
  /** The part of its time on a processor in which it waits for memory. */
  stall = 0;
  private readonly ticks: FluidSplit = { processorQueue: 0, switches: 0, memoryStall: 0, work: 0 };
  private asOf: number;

  constructor(private readonly context: PoolContext) {
    this.asOf = context.now;
  }

  /** Call it before each change. */
  advance(): FluidSplit {
    const { now, parameters } = this.context;
    const { load, size, stall, ticks } = this;
    const elapsed = now - this.asOf;
    const served = load > size ? (elapsed * size) / load : elapsed;
    const switchTicks = load > size ? switchCosts(size, parameters).otherJob : 0;
    const switching = (served * switchTicks) / (parameters.sliceTicks + switchTicks);
    ticks.processorQueue += elapsed - served;
    ticks.switches += switching;
    ticks.memoryStall += (served - switching) * stall;
    ticks.work += (served - switching) * (1 - stall);
    this.asOf = now;
    return ticks;
  }
}

/** A thread's path up to its last change of state. Its other times are by its pool's own clock. */
interface ThreadPath extends Path {
  state: ThreadState;
  since: number;
  /** When its switch ends, if it is running. */
  workFrom: number;
  /** The pool's `ticksBehind` and fluid clock at that change. */
  ticksBehind: number;
  fluid: FluidSplit | undefined;
}

/** Follows one job on the sequential engine, from before its arrival. */
export class CriticalPath {
  /** In ticks, once the job has ended. */
  parts: JobParts | undefined;
  /** The latest path to have reached the job's coordinator, or the root. */
  private inCoordinator: Path = { at: 0, parts: { ...NO_PARTS } };
  private isProbing = false;
  /** A decision's messages are seen just before it. */
  private readonly commands: MessagePassed[] = [];
  /** For each pool, and for each pair of a pool and another whose threads have moved there. */
  private readonly junctions = new Map<string, Junction>();
  private readonly threads = new Map<Thread, ThreadPath>();
  private readonly fluidClocks: FluidClock[];
  /** A move is seen just before its thread is gone. */
  private leaving: ThreadMoved | undefined;
  /** By the number of a thread that is on its way to another pool. */
  private readonly moving = new Map<number, Path>();

  constructor(
    private readonly job: number,
    private readonly model: Submodel,
    private readonly parameters: ModelParameters,
  ) {
    this.fluidClocks =
      parameters.inPool === 'fluid' ? model.pools.map(({ context }) => new FluidClock(context)) : [];
    for (const { context } of model.pools) {
      context.onThread = (thread, state) => {
        if (thread.job === job) this.changeThread(context, thread, state);
      };
    }
  }

  see(seen: Observation): void {
    if (seen.kind === 'load' || seen.kind === 'rates') {
      const clock = this.fluidClocks.at(seen.pool);
      clock?.advance();
      if (clock && seen.kind === 'load') Object.assign(clock, { load: seen.load, size: seen.size });
      if (clock && seen.kind === 'rates')
        clock.stall = seen.jobs.find(({ job }) => job === this.job)?.stall ?? 0;
    }
    if (!('job' in seen) || seen.job !== this.job) return;
    if (seen.kind === 'arrived') this.inCoordinator.at = seen.time;
    else if (seen.kind === 'message') this.passMessage(seen);
    else if (seen.kind === 'decided') this.decide(seen);
    else if (seen.kind === 'threadMoved') this.leaving = seen;
    else if (seen.kind === 'finished') this.parts = this.junction(seen.pool).leave(seen.time).parts;
    else if (seen.kind === 'peerMessage') {
      const path = this.junction(seen.from, seen.to).leave(seen.time);
      this.junction(seen.to).add(travel(path, seen, this.parameters.poolLatencyTicks), seen.time);
    }
  }

  private junction(pool: number, guestsFrom?: number): Junction {
    const key = `${pool} ${guestsFrom}`;
    const junction = this.junctions.get(key) ?? new Junction();
    this.junctions.set(key, junction);
    return junction;
  }

  // In the coordinator.

  private passMessage(message: MessagePassed): void {
    const { coordinator, pool, time } = message;
    switch (message.message) {
      case 'assign':
      case 'start':
      case 'spawn':
        this.commands.push(message);
        break;
      case 'probe':
        if (!this.isProbing) this.takeIn(coordinator, time);
        this.isProbing = true;
        break;
      case 'wake':
      case 'release':
        this.takeIn(coordinator, time);
        this.send(message);
        break;
      case 'forkRequest':
      case 'barrierReached':
      case 'shareDone': {
        const path = travel(this.junction(pool).leave(time), message, this.parameters.latencyTicks);
        if (path.at >= this.inCoordinator.at) this.inCoordinator = path;
        break;
      }
    }
  }

  private decide({ coordinator, decision, queuedAt, startedAt, time }: Decided): void {
    const isFirst = decision === 'home' || decision === 'home and fork';
    const admissionTicks = isFirst ? (this.model.ledger.find(this.job)?.admissionTicks ?? 0) : 0;
    if (this.isProbing) this.wait('probes', coordinator, queuedAt);
    else this.takeIn(coordinator, queuedAt - admissionTicks);
    this.isProbing = false;
    this.inCoordinator.parts.admission += admissionTicks;
    this.inCoordinator.at += admissionTicks;
    this.wait('decisionQueue', coordinator, startedAt);
    this.wait('decisions', coordinator, time);
    for (const command of this.commands.splice(0)) this.send(command);
  }

  private takeIn(coordinator: number, time: number): void {
    this.wait('reading', coordinator, time);
  }

  /** Any of that time in which the coordinator was paused is put down to faults. */
  private wait(part: Part, coordinator: number, until: number): void {
    const path = this.inCoordinator;
    const pauses = coordinator === ROOT ? undefined : this.model.coordinators[coordinator].context.pauses;
    let paused = 0;
    for (const [from, to] of windowsBetween(pauses ?? [], path.at, until)) paused += to - from;
    path.parts.faults += paused;
    path.parts[part] += until - path.at - paused;
    path.at = until;
  }

  private send(command: MessagePassed): void {
    const { latencyTicks, root } = this.parameters;
    const path = copyOf(this.inCoordinator);
    if (command.message === 'assign') this.inCoordinator = travel(path, command, root?.latencyTicks ?? 0);
    else this.junction(command.pool).add(travel(path, command, latencyTicks), command.time);
  }

  // In a pool.

  private changeThread(context: PoolContext, thread: Thread, state: ThreadState): void {
    const { number: pool, now, time, ticksBehind } = context;
    const { guest, sender } = thread.localJob;
    const fluid = this.fluidClocks.length > 0 ? { ...this.fluidClocks[pool].advance() } : undefined;
    const earlier = this.threads.get(thread);
    if (earlier) book(earlier, thread, context, fluid);
    const { parts } =
      earlier ?? (guest ? (this.moving.get(guest.number) as Path) : this.junction(pool).leave(time));
    if (state !== 'gone') {
      const workFrom = thread.processor?.workFrom ?? now;
      this.threads.set(thread, { at: time, parts, state, since: now, workFrom, ticksBehind, fluid });
      return;
    }
    this.threads.delete(thread);
    const path = { at: time, parts };
    const leaving = this.leaving;
    this.leaving = undefined;
    if (leaving) this.moving.set(leaving.thread, travel(path, leaving, this.parameters.poolLatencyTicks));
    else this.junction(pool, guest ? sender : undefined).add(path, time);
  }
}

/** Whatever a message takes beyond its link's latency is due to faults. */
function travel(
  path: Path,
  { time, arrivesAt }: { time: number; arrivesAt: number },
  latencyTicks: number,
): Path {
  path.parts.messages += latencyTicks;
  path.parts.faults += arrivesAt - time - latencyTicks;
  path.at = arrivesAt;
  return path;
}

/** Adds the time since a thread's last change of state to its path. */
function book(
  path: ThreadPath,
  { localJob }: Thread,
  context: PoolContext,
  fluid: FluidSplit | undefined,
): void {
  const { parts, state, since, workFrom } = path;
  const { now, ticksBehind } = context;
  const spent: FluidSplit = { processorQueue: 0, switches: 0, memoryStall: 0, work: 0 };
  if (state === 'blocked') parts.io += now - since;
  else if (fluid && path.fluid) for (const part of FLUID_PARTS) spent[part] = fluid[part] - path.fluid[part];
  else if (state === 'ready') spent.processorQueue = now - since;
  else {
    spent.switches = Math.min(workFrom, now) - since;
    spent.work = Math.max(0, now - workFrom);
  }
  for (const part of FLUID_PARTS) parts[part] += spent[part];
  const overheads = {
    inPool: localJob.inPoolPart,
    spanning: localJob.spanningPart,
    move: localJob.guest?.movePart ?? 0,
  };
  for (const part of ['inPool', 'spanning', 'move'] as const) {
    parts[part] += spent.work * overheads[part];
    parts.work -= spent.work * overheads[part];
  }
  parts.faults += ticksBehind - path.ticksBehind;
}
