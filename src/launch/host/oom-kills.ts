import { constants } from 'node:os';
import { contentOf } from '../../shell/host.js';

const KILLED_STATUS = 128 + constants.signals.SIGKILL;

/** `job`: it was killed for want of memory. `some process`: it failed in another way while something was. */
export type OomVictim = 'job' | 'some process';

/** Linux counts the processes that it kills for want of memory, but names them only in a log for root. */
export class OomKills {
  /** The count up to which each kill has been put down to a job. */
  private explained = 0;

  constructor(private readonly counterFile: string) {}

  get count(): number {
    return Number(/^oom_kill (\d+)/m.exec(contentOf(this.counterFile) ?? '')?.[1] ?? 0);
  }

  victimOf(status: number, countAtStart: number): OomVictim | undefined {
    const explained = Math.max(this.explained, countAtStart);
    if (status === 0 || this.count <= explained) return undefined;
    if (status !== KILLED_STATUS) return 'some process';
    this.explained = explained + 1;
    return 'job';
  }
}
