import { EventQueue } from '../../../kernel/event-queue.js';
import type { Random } from '../../../kernel/random.js';
import type { ClaimableLoads } from '../../../placement/claims.js';
import type { PoolSample, SampledPool } from '../../../placement/pool-sample.js';
import { Ring } from '../../../structures/ring.js';
import type { Range } from '../../address-map.js';
import { NO_TOKEN, type Request, type TokenMessage } from '../../messages.js';
import type { Job } from '../job.js';
import type { LoadInformation } from './load-information.js';

/** More messages than a pool can send in a run, so that ranks order by pool and then by serial number. */
const SERIALS = 2 ** 34;

/** Sends each job to the pool of the oldest token, or else to a random pool, and keeps it there: Join-Idle-Queue. */
export class TokenLoads implements LoadInformation {
  token = NO_TOKEN;
  /** The coordinator cannot tell whether a pool will renew or withdraw its token. */
  readonly awaitsReplies = true;
  private readonly underWay = new EventQueue<TokenMessage>();
  /** The tokens that are held, by pool. */
  private readonly held = new Map<number, TokenMessage>();
  /** The same from the oldest on, among others that have since been withdrawn. */
  private readonly byAge = new Ring<TokenMessage>();
  private readonly forkRequests = new Map<Job, Request>();

  constructor(
    private readonly sample: PoolSample,
    private readonly pools: Range,
    private readonly random: Random,
  ) {}

  get nextUpdateAt(): number {
    return this.underWay.nextTime;
  }

  receive(message: TokenMessage, arrivesAt: number): void {
    this.underWay.push(arrivesAt, message.from * SERIALS + message.serial, message);
  }

  catchUp(now: number): void {
    while (this.underWay.nextTime <= now) this.takeIn(this.underWay.pop());
    if (this.byAge.length > 2 * this.held.size) this.dropWithdrawn();
  }

  hear(request: Request, job: Job): void {
    if (request.kind === 'forkRequest') this.forkRequests.set(job, request);
  }

  /** A fork sees the load that its request gave, and a pool that was drawn at random is taken to be full. */
  loadsFor(job: Job): ClaimableLoads {
    const known = this.forkRequests.get(job) ?? this.takeOldest();
    this.forkRequests.delete(job);
    this.token = known?.kind === 'token' ? known.serial : NO_TOKEN;
    const pool = known?.from ?? this.pools.first + Math.floor(this.random() * this.pools.count);
    const seen: SampledPool = known ?? { load: this.sample.size(pool), jobs: 0, placements: 0 };
    this.sample.show(new Map([[pool, seen]]));
    return this.sample;
  }

  believedLoad(pool: number): number | undefined {
    return this.held.get(pool)?.load;
  }

  placementsSeen(pool: number): number {
    return this.sample.placements(pool);
  }

  noteSent(): void {}

  private takeIn(message: TokenMessage): void {
    this.held.delete(message.from);
    if (message.kind === 'withdrawal') return;
    this.held.set(message.from, message);
    this.byAge.push(message);
  }

  private isHeld(token: TokenMessage): boolean {
    return this.held.get(token.from) === token;
  }

  private takeOldest(): TokenMessage | undefined {
    while (this.byAge.length > 0) {
      const token = this.byAge.shift();
      if (!this.isHeld(token)) continue;
      this.held.delete(token.from);
      return token;
    }
    return undefined;
  }

  private dropWithdrawn(): void {
    const { byAge } = this;
    for (let left = byAge.length; left > 0; left--) {
      const token = byAge.shift();
      if (this.isHeld(token)) byAge.push(token);
    }
  }
}
