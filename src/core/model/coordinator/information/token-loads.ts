import type { Message } from '../../../kernel/logical-process.js';
import type { Random } from '../../../kernel/random.js';
import { Inbox } from '../../../network/inbox.js';
import type { ClaimableLoads } from '../../../placement/claims.js';
import type { PoolSample, SampledPool } from '../../../placement/pool-sample.js';
import { Ring } from '../../../structures/ring.js';
import type { Range } from '../../address-map.js';
import { NO_TOKEN, type Request, type TokenUpdate } from '../../messages.js';
import type { Job } from '../job.js';
import type { LoadInformation } from '../parts.js';

type TokenMessage = Message<TokenUpdate>;

/** Sends each job to the pool of the oldest token, or else to a random pool, and keeps it there: Join-Idle-Queue. */
export class TokenLoads implements LoadInformation {
  token = NO_TOKEN;
  /** The coordinator cannot tell whether a pool will renew or withdraw its token. */
  readonly awaitsReplies = true;
  private readonly underWay = new Inbox<TokenUpdate>();
  /** The tokens that are held, by pool. */
  private readonly held = new Map<number, TokenMessage>();
  /** The same from the oldest on, among others that have since been withdrawn. */
  private readonly byAge = new Ring<TokenMessage>();
  private readonly forkRequests = new Map<Job, Message<Request>>();

  constructor(
    private readonly sample: PoolSample,
    private readonly pools: Range,
    private readonly random: Random,
  ) {}

  get nextUpdateAt(): number {
    return this.underWay.nextArrival;
  }

  receive(message: TokenMessage): void {
    this.underWay.add(message);
  }

  catchUp(now: number): void {
    while (this.underWay.nextArrival <= now) this.takeIn(this.underWay.takeFirst());
    if (this.byAge.length > 2 * this.held.size) this.dropWithdrawn();
  }

  hear(request: Message<Request>, job: Job): void {
    if (request.body.kind === 'forkRequest') this.forkRequests.set(job, request);
  }

  /** A fork sees the load that its request gave, and a pool that was drawn at random is taken to be full. */
  loadsFor(job: Job): ClaimableLoads {
    const known = this.forkRequests.get(job) ?? this.takeOldest();
    this.forkRequests.delete(job);
    this.token = known?.body.kind === 'token' ? known.body.serial : NO_TOKEN;
    const pool = known?.from ?? this.pools.first + Math.floor(this.random() * this.pools.count);
    const seen: SampledPool = known?.body ?? { load: this.sample.size(pool), jobs: 0, placements: 0 };
    this.sample.show(new Map([[pool, seen]]));
    return this.sample;
  }

  believedLoad(pool: number): number | undefined {
    return this.held.get(pool)?.body.load;
  }

  placementsSeen(pool: number): number {
    return this.sample.placements(pool);
  }

  noteSent(): void {}

  private takeIn(message: TokenMessage): void {
    this.held.delete(message.from);
    if (message.body.kind === 'withdrawal') return;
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
