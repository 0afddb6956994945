import type { LocalJob } from '../entities.js';
import { FluidPool } from './fluid-pool.js';
import { RateGroup } from './rate-group.js';

/** A fluid pool in which all threads work at the same rate. */
export class FluidSharing extends FluidPool {
  private readonly group = new RateGroup();

  groupOf(): RateGroup {
    return this.group;
  }

  endThreads(): void {
    this.endFirstThreads(this.group);
  }

  runAtFullRate(): void {
    this.group.virtualTime.setRate(1, 1);
  }

  divideProcessors(): void {
    const { working, all } = this.efficiency;
    this.group.virtualTime.setRate(this.size * working, this.threads * all);
  }

  setTimer(): void {
    this.nextDue = this.group.firstEnd();
  }

  protected advanceGroups(): void {
    this.group.virtualTime.advanceTo(this.context.now);
  }

  protected servedJobs(): LocalJob[] {
    return this.group.localJobs();
  }
}
