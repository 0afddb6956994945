import type { LoadTable } from '../../../placement/load-table.js';
import { Ring } from '../../../structures/ring.js';
import type { Job } from '../job.js';
import type { Admission } from '../parts.js';

/** Holds jobs, first come first served, until a pool that the first may use has an idle processor. */
export class WhenIdle implements Admission {
  private readonly queue = new Ring<Job>();
  private lastAdmitted: Job | null = null;

  constructor(private readonly table: LoadTable) {}

  get waiting(): number {
    return this.queue.length;
  }

  get awaitsUpdates(): boolean {
    return this.queue.length > 0;
  }

  arrived(job: Job): void {
    this.queue.push(job);
  }

  /** One at a time, so that each placement counts before the next job is looked at. */
  admit(): readonly Job[] {
    const { queue, table } = this;
    if (queue.length === 0 || this.lastAdmitted?.home === -1) return [];
    if (!table.classViews[queue.at(0).jobClass].hasIdle()) return [];
    this.lastAdmitted = queue.shift();
    return [this.lastAdmitted];
  }
}
