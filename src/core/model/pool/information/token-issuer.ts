import { threadDraw } from '../../../kernel/random.js';
import { type Command, NO_JOB, NO_TOKEN, type TokenUpdate } from '../../messages.js';
import type { PoolContext } from '../context.js';
import type { LoadPublisher } from '../parts.js';

/** Keeps one token with a coordinator for as long as the pool is at most half loaded: Join-Idle-Queue. */
export class TokenIssuer implements LoadPublisher {
  /** Every pool begins empty, so it has a token to give at once. */
  dueAt = 0;
  readonly isHoldingBack = false;
  readonly reportCount = 0;
  /** The serial number of the token that is out, as far as the pool knows. */
  private token = NO_TOKEN;
  private holder = 0;
  private messagesSent = 0;

  /** `key` seeds the draws of coordinators. */
  constructor(
    private readonly context: PoolContext,
    private readonly key: number,
  ) {}

  /** The token that a job has spent may be an older one, whose withdrawal came too late. */
  noteReceived(command: Command): void {
    if ('token' in command && command.token === this.token) this.token = NO_TOKEN;
  }

  noteChange(_from: number, size: number): void {
    const isLight = 2 * this.context.load <= size;
    if (isLight && this.token === NO_TOKEN) {
      const { number, addresses } = this.context;
      const { first, count } = addresses.coordinatorsOf(number);
      this.holder = first + Math.floor(count * threadDraw(this.key, number, 0, this.messagesSent));
      this.send('token');
      this.token = this.messagesSent;
    } else if (!isLight && this.token !== NO_TOKEN) {
      this.send('withdrawal');
      this.token = NO_TOKEN;
    }
  }

  publishIfDue(size: number): void {
    if (this.dueAt !== this.context.time) return;
    this.dueAt = Infinity;
    this.noteChange(this.context.time, size);
  }

  skipUntil(time: number): void {
    this.dueAt = Math.max(this.dueAt, time);
  }

  flush(): void {}

  private send(kind: TokenUpdate['kind']): void {
    const { load, jobs, placements } = this.context;
    this.context.send(this.holder, {
      kind,
      job: NO_JOB,
      load,
      jobs,
      placements,
      serial: ++this.messagesSent,
    });
  }
}
