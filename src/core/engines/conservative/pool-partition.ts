/** The pools of one thread, as the synchronizer sees them: with their lookahead, and with the short cuts of a visit. */
import type { Address, Message } from '../../kernel/logical-process.js';
import type { ToPool } from '../../model/messages.js';
import { isMeasured, type ModelParameters, sendsRepeatedReports } from '../../model/parameters.js';
import type { Pool } from '../../model/pool/pool.js';
import type { Submodel } from '../../model/submodel.js';
import { sum } from '../../support/sum.js';
import type { Steps } from '../steps.js';
import type { Lookahead } from './lookahead/lookahead.js';
import { lookaheadOf } from './lookahead/lookahead-of.js';
import { MessageBounds } from './message-bounds.js';
import { OnDemandReports } from './on-demand-reports.js';
import { LookaheadPartition, type OutputBounds, type ProcessWithLookahead } from './partitions.js';
import { FEWEST_PROCESSORS_TO_PREFETCH, Prefetcher } from './prefetcher.js';

/** With no more pools than this in the whole model, most of them have something due in every round anyway. */
const FEW_POOLS = 4;
/** With fewer pools, most of them are read by every decision anyway. */
export const FEWEST_POOLS_ON_DEMAND = 32;
/** On a smaller machine a pool is still in the CPU's cache when its next visit is due, so an early one is wasted. */
const FEWEST_PROCESSORS_TO_VISIT_EARLY = 50_000;
/** Only so many of the messages in an inbox are looked into, which keeps a long one cheap. */
const MESSAGES_EXAMINED = 16;
const EVENTS_BETWEEN_PAUSES = 20_000;

/** What the pools of one partition share. */
interface Visiting {
  messageBounds: MessageBounds;
  prefetcher: Prefetcher | null;
  onDemand: OnDemandReports | null;
  /** A visit right after a command gives a pool that may fall behind a floor that counts its new threads. */
  visitsEarly: boolean;
}

class PoolWithLookahead implements ProcessWithLookahead<ToPool> {
  readonly address: Address;
  earliestOutputTime = Infinity;
  earliestRequestTime = Infinity;
  /** A copy, which spares each delivery a look at the lookahead. */
  private readonly newThreadsOnlyDelay: boolean;

  constructor(
    readonly pool: Pool,
    readonly lookahead: Lookahead,
    private readonly visiting: Visiting,
  ) {
    this.address = pool.address;
    this.newThreadsOnlyDelay = lookahead.newThreadsOnlyDelay;
    this.lookAhead();
  }

  receive(message: Message<ToPool>): void {
    const { messageBounds, visitsEarly } = this.visiting;
    this.pool.receive(message);
    messageBounds.allowFor(message, this, this.newThreadsOnlyDelay);
    if (visitsEarly) this.earliestOutputTime = Math.min(this.earliestOutputTime, message.arrivesAt + 1);
  }

  advance(limit: number, allowance: number): number {
    const { earliestOutputTime, earliestRequestTime } = this;
    this.visiting.prefetcher?.beforeVisit(this.pool, limit);
    const left = this.pool.advance(limit, allowance);
    this.lookAhead();
    if (left <= 0) {
      // Halfway through its past, a pool can look as if it might send sooner than it has promised. Others have relied on that.
      this.earliestOutputTime = Math.max(this.earliestOutputTime, earliestOutputTime);
      this.earliestRequestTime = Math.max(this.earliestRequestTime, earliestRequestTime);
    }
    return left;
  }

  /** Runs the pool for a decision that needs its load. The bounds are renewed once its next report is known. */
  catchUp(now: number): void {
    this.visiting.prefetcher?.beforeVisit(this.pool, now);
    this.pool.runUntil(now);
    this.lookahead.update(this.pool.nextOwnEventAt);
  }

  /** No change of the pool's load before `changeAt` needs an update. Like the lookahead, that is by the pool's own clock. */
  renewBounds(changeAt: number): void {
    const { pool, lookahead } = this;
    const { messageBounds } = this.visiting;
    const { publisher } = pool;
    const { messages } = pool.inbox;
    const behind = pool.leastTicksBehind;
    let requestAt = lookahead.earliestRequestTime + behind;
    if (messageBounds.isEveryEndTold) requestAt = Math.min(requestAt, lookahead.changeAt + behind);
    // The inbox is a heap, so no message arrives before all of those that come just below the examined ones.
    for (
      let index = Math.min(messages.length - 1, 2 * MESSAGES_EXAMINED);
      index >= MESSAGES_EXAMINED;
      index--
    ) {
      requestAt = Math.min(requestAt, messages[index].arrivesAt);
    }
    const updateAt = publisher.isHoldingBack
      ? pool.context.now
      : Math.min(publisher.dueAt, messageBounds.updateOfChangeAt(changeAt + behind));
    this.earliestOutputTime = Infinity;
    this.earliestRequestTime = Infinity;
    messageBounds.lower(this, requestAt, updateAt);
    for (let index = Math.min(messages.length, MESSAGES_EXAMINED) - 1; index >= 0; index--) {
      messageBounds.allowFor(messages[index], this, this.newThreadsOnlyDelay);
    }
  }

  /** The ledger knows of the messages to and from coordinators, but not of those between pools. */
  measuredUntil(): number {
    const { inbox, context } = this.pool;
    const ownUntil = this.lookahead.measuredUntil();
    let until = ownUntil > context.now ? ownUntil + this.pool.leastTicksBehind : 0;
    if (!context.parameters.protocol.inPools) return until;
    for (const { arrivesAt, body } of inbox.messages) {
      const jobs: readonly { job: number }[] =
        body.kind === 'threads' ? body.threads : body.kind === 'threadDone' ? [body] : [];
      if (jobs.some(({ job }) => isMeasured(job, context.parameters))) until = Math.max(until, arrivesAt);
    }
    return until;
  }

  private lookAhead(): void {
    const { lookahead } = this;
    lookahead.update(this.pool.nextOwnEventAt);
    this.renewBounds(this.visiting.onDemand?.nextReportAt(this.address) ?? lookahead.changeAt);
  }
}

export class PoolPartition extends LookaheadPartition<ToPool> {
  /** See `Lookahead`. */
  readonly newThreadsOnlyDelay: boolean;

  static of({ pools, coordinators, addresses }: Submodel, parameters: ModelParameters): PoolPartition {
    const processors = sum(pools.map((pool) => pool.status().size));
    const isWholeModel = pools.length === addresses.pools && coordinators.length > 0;
    const source: OnDemandReports | null =
      isWholeModel && pools.length >= FEWEST_POOLS_ON_DEMAND
        ? new OnDemandReports(pools, {
            lookaheadOf: (pool) => lookaheads[pool],
            catchUp: (pool, now) => partition.pools[pool].catchUp(now),
            expectReportAt(pool, time) {
              partition.pools[pool].renewBounds(time);
              partition.noteBounds(pool);
            },
          })
        : null;
    const onDemand = source && coordinators.every((each) => each.useLoadSource(source)) ? source : null;
    // A pool that sends every periodic report is visited for each, however late its next change may be.
    const repeatsReports = sendsRepeatedReports(parameters);
    // Its visits are short, as are those under a protocol, and reading the whole pool first only slows them.
    const prefetches =
      processors >= FEWEST_PROCESSORS_TO_PREFETCH && !repeatsReports && !parameters.protocol.inPools;
    const visiting = {
      messageBounds: new MessageBounds(parameters, addresses),
      prefetcher: prefetches ? new Prefetcher(onDemand !== null) : null,
      onDemand,
      visitsEarly: onDemand !== null && processors >= FEWEST_PROCESSORS_TO_VISIT_EARLY,
    };
    const areVisitsCostly =
      onDemand === null && !repeatsReports && (pools.length < addresses.pools || pools.length > FEW_POOLS);
    const lookaheads: Lookahead[] = pools.map(({ context, parts }) =>
      lookaheadOf(context, parts, areVisitsCostly),
    );
    const partition: PoolPartition = new PoolPartition(
      pools.map((pool, place) => new PoolWithLookahead(pool, lookaheads[place], visiting)),
    );
    return partition;
  }

  private constructor(private readonly pools: readonly PoolWithLookahead[]) {
    super(pools);
    this.newThreadsOnlyDelay = pools.every(({ lookahead }) => lookahead.newThreadsOnlyDelay);
  }

  /** What a pool has guaranteed, by its place in the partition. While it runs, that is what the others rely on. */
  boundsOf(place: number): Readonly<OutputBounds> {
    return this.pools[place];
  }

  get nextEventAt(): number {
    return this.pools.reduce((first, { pool }) => Math.min(first, pool.nextEventAt), Infinity);
  }

  /** The measured jobs that are in these pools cannot all have ended before this. */
  measuredUntil(): number {
    return this.pools.reduce((last, pool) => Math.max(last, pool.measuredUntil()), 0);
  }

  /** Plays the events that nobody else could notice, once the synchronizer has run everything else through the time. */
  *bringTo(time: number): Steps {
    let allowance = EVENTS_BETWEEN_PAUSES;
    for (let place = 0; place < this.pools.length; ) {
      allowance = this.visit(place, time, allowance);
      if (allowance > 0) place++;
      else {
        allowance = EVENTS_BETWEEN_PAUSES;
        yield;
      }
    }
  }
}
