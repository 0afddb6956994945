import { StallError } from '../core/engines/engine.js';
import { interruptibly, isTimeout, type withTimeLimit } from './interruptibly.js';

/** A burst's limit by the wall clock, over the time in which it should use up the patience. */
const HEADROOM = 1.25;
const LIMIT_GROWTH = { least: 2, most: 4 };
/** A burst that works for less than this part of its time was blocked or suspended, and only the first repeats. */
const IDLE = 0.01;

export interface Patience {
  /** How long a run may go without ending a job. */
  seconds: number;
  /** In seconds. It stands still while the computer serves other programs. */
  clock(): number;
}

/** A burst was broken off before it had used up the patience. The run is lost, and may be tried again. */
export class CutShortError extends Error {}

/** Unlike a run that has come to a halt, one that has used up the patience may only have been unlucky. */
export class OutOfPatienceError extends StallError {}

/**
 * Notices a run that has stopped ending jobs. An endless loop in a user's policy never gives the thread back,
 * so each burst has a time limit. That limit goes by the wall clock, so
 * reaching it proves nothing by itself, and it grows for the next try.
 */
export class Watchdog {
  private jobsEnded = 0;
  /** Undefined until the run's first burst. */
  private progressAt: number | undefined;
  private burstSeconds: number;
  private wasIdle = false;

  /** By default it only listens for Ctrl-C. */
  constructor(
    private readonly patience: Patience = { seconds: Infinity, clock: () => 0 },
    private readonly runBurst: typeof withTimeLimit = interruptibly,
  ) {
    this.burstSeconds = HEADROOM * patience.seconds;
  }

  shield<Result>(burst: () => Result): Result {
    const startedAt = this.patience.clock();
    this.progressAt ??= startedAt;
    try {
      return this.runBurst(burst, this.burstSeconds);
    } catch (error) {
      if (!isTimeout(error)) throw error;
      throw this.judgeCut(this.patience.clock() - startedAt);
    }
  }

  check(jobsEnded: number): void {
    const now = this.patience.clock();
    if (jobsEnded !== this.jobsEnded) this.progressAt = now;
    this.jobsEnded = jobsEnded;
    if (now - (this.progressAt ?? now) > this.patience.seconds) throw this.hang();
  }

  private judgeCut(workedSeconds: number): Error {
    const { seconds } = this.patience;
    const isIdle = workedSeconds < IDLE * this.burstSeconds;
    if (workedSeconds >= seconds || (isIdle && this.wasIdle)) return this.hang();
    const { least, most } = LIMIT_GROWTH;
    this.burstSeconds *= Math.min(most, Math.max(least, (HEADROOM * seconds) / workedSeconds));
    this.wasIdle = isIdle;
    this.progressAt = undefined;
    return new CutShortError();
  }

  private hang(): StallError {
    return new OutOfPatienceError(`no job has ended in ${this.patience.seconds} s of running`);
  }
}
