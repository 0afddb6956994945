import type { PoolHandlers, PoolSelf } from '../../placement/policy.js';
import { type MovedThread, NO_JOB } from '../messages.js';
import { type MoveCost, moveCostOf } from '../overheads.js';
import { obstacleToMoves } from '../parameters.js';
import { CommonSelf, type NamedProtocol, ProtocolRunner, Refusal, wholeNumber } from '../protocol.js';
import type { ModelPlan } from '../setup.js';
import type { PoolContext } from './context.js';
import type { Thread } from './entities.js';
import type { LocalJobs } from './local-jobs.js';
import type { ProcessorSharing } from './parts.js';

/** Runs a protocol's handlers in a pool, and sends away the threads that they move. */
export class PoolProtocol extends ProtocolRunner<PoolSelf> {
  threadsMessages = 0;
  protected readonly self: PoolSelf;
  private readonly onChanged: PoolHandlers['changed'];
  private readonly moveCost: MoveCost;
  private readonly obstacle: string | undefined;

  constructor(
    override readonly context: PoolContext,
    protocol: NamedProtocol,
    readonly sharing: ProcessorSharing,
    private readonly localJobs: LocalJobs,
    seed: { plan: ModelPlan; replication: number },
  ) {
    const { scenario, machine, poolSizes } = seed.plan;
    const actor = { kind: 'pool', number: context.number, peers: poolSizes.length } as const;
    super(context, protocol, protocol.pool ?? {}, actor, seed);
    this.onChanged = protocol.pool?.changed;
    this.moveCost = moveCostOf(scenario.overheads, machine, poolSizes);
    this.obstacle = obstacleToMoves(scenario, context.parameters);
    this.self = new Self(this, machine.distance);
  }

  noteChange(): void {
    this.run('changed', this.onChanged);
  }

  get movable(): number {
    return this.obstacle ? 0 : this.sharing.lastMovable(Infinity).length;
  }

  move(pool: unknown, count: unknown): number {
    const { context, sharing } = this;
    this.checkInHandler('move');
    const to = wholeNumber(pool, "self.move's pool", context.addresses.pools) | 0;
    const most = wholeNumber(count, "self.move's number of threads");
    if (to === context.number) throw new Refusal('self.move needs another pool, and not its own');
    if (this.obstacle) {
      throw new Refusal(
        `self.move cannot be used with ${this.obstacle}, which relies on a job's threads staying put`,
      );
    }
    const leaving = most > 0 ? sharing.lastMovable(most) : [];
    if (leaving.length === 0) return 0;

    sharing.withdraw(leaving);
    const threads = leaving.map((thread) => this.pack(thread, to));
    const { arrivesAt } = context.send(to, { kind: 'threads', job: NO_JOB, threads });
    this.threadsMessages++;
    for (const [index, thread] of leaving.entries()) {
      context.observer?.({
        kind: 'threadMoved',
        time: context.time,
        pool: context.number,
        to,
        job: thread.job,
        thread: thread.number,
        remainingTicks: ticksLeftOf(thread),
        workTicks: threads[index].work,
        arrivesAt,
      });
      this.localJobs.noteLeft(thread);
    }
    return leaving.length;
  }

  /** The overheads of its placement stay the same part of its old work, and the rest is the cost of the move. */
  private pack(thread: Thread, to: number): MovedThread {
    const { job, key, origin, phasesBegun, inPoolPart, spanningPart } = thread.localJob;
    const remaining = ticksLeftOf(thread);
    const work = this.moveCost(remaining, this.context.number, to);
    const oldPart = remaining / work;
    return {
      job,
      key,
      origin,
      number: thread.number,
      phase: phasesBegun,
      served: thread.work - remaining,
      work,
      inPoolPart: oldPart * inPoolPart,
      spanningPart: oldPart * spanningPart,
      movePart: 1 - oldPart,
    };
  }
}

function ticksLeftOf({ remaining, later }: Thread): number {
  return Math.max(1, remaining + later);
}

class Self extends CommonSelf implements PoolSelf {
  readonly distance: (pool: number) => number;
  readonly move: (pool: number, threads: number) => number;
  readonly #protocol: PoolProtocol;

  constructor(protocol: PoolProtocol, distance: ModelPlan['machine']['distance']) {
    const { number, addresses } = protocol.context;
    super(number, protocol as ProtocolRunner<unknown>);
    this.#protocol = protocol;
    this.move = (pool, threads) => protocol.move(pool, threads);
    this.distance = (pool) => {
      const to = wholeNumber(pool, "self.distance's pool", addresses.pools);
      return distance ? distance(number, to) : 1;
    };
  }

  get size(): number {
    return this.#protocol.sharing.size;
  }

  get load(): number {
    return this.#protocol.context.load;
  }

  get idle(): number {
    return Math.max(0, this.size - this.load);
  }

  get movable(): number {
    return this.#protocol.movable;
  }
}
