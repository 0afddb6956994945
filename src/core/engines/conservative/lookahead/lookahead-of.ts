import type { PoolContext } from '../../../model/pool/context.js';
import { FluidPool } from '../../../model/pool/fluid/fluid-pool.js';
import type { PoolParts } from '../../../model/pool/pool.js';
import { Processors } from '../../../model/pool/time-slicing/processors.js';
import { FluidLookahead } from './fluid.js';
import { type Lookahead, NoLookahead } from './lookahead.js';
import { mechanismBoundOf } from './mechanisms.js';
import { waitingBoundOf } from './schedulers.js';
import { TimeSlicingLookahead } from './time-slicing.js';

/**
 * A pool gets lookahead only if a bound is known for each of its parts.
 * `areVisitsCostly` says that a visit to the pool costs enough to be worth a search for a later bound.
 */
export function lookaheadOf(context: PoolContext, parts: PoolParts, areVisitsCostly: boolean): Lookahead {
  const { sharing, localJobs } = parts;
  const mechanisms = parts.mechanisms.map(mechanismBoundOf);
  if (mechanisms.every((bound) => bound !== undefined)) {
    const pool = { context, localJobs, mechanisms };
    if (sharing instanceof FluidPool) return new FluidLookahead(pool, sharing);
    if (sharing instanceof Processors) {
      const waiting = waitingBoundOf(sharing, context);
      if (waiting) return new TimeSlicingLookahead(pool, sharing, waiting, areVisitsCostly);
    }
  }
  return new NoLookahead();
}
