import type { Thread } from '../../../model/pool/entities.js';
import type { FluidPool } from '../../../model/pool/fluid/fluid-pool.js';
import { FluidSharing } from '../../../model/pool/fluid/fluid-sharing.js';
import { RemainingWorkLookahead } from './remaining-work.js';

export class FluidLookahead extends RemainingWorkLookahead<FluidPool> {
  /** Where demands for memory differ, a newcomer can shorten the others' wait. */
  override readonly newThreadsOnlyDelay: boolean = this.sharing instanceof FluidSharing;

  /** Virtual time never runs faster than real time. The tick that is taken off covers the fractions. */
  protected earliestStop(thread: Thread): number {
    const { tag, remaining } = thread;
    if (tag === null || tag.isSet === false) return this.context.now + remaining;
    const { asOf, whole } = this.sharing.groupOf(thread).virtualTime;
    return asOf + (tag.whole - whole - 1);
  }

  /** A fluid pool has no event that leaves its load as it was. */
  protected firstStop(nextEventAt: number): number {
    return nextEventAt;
  }
}
