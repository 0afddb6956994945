/** Work stealing: a pool with idle processors asks another pool for waiting threads. */
import type { PoolSelf, Protocol } from '../placement/policy.js';

export interface Balancing {
  interval?: number;
  partner?: 'random' | 'nearest';
}

export default function steal({ interval = 10, partner = 'random' }: Balancing = {}): Protocol<number> {
  const ask = keepTrying(interval, partner, (self: PoolSelf<number>) => self.idle);
  return {
    pool: { ...ask, message: (self, wanted, from) => void self.move(from.pool as number, wanted) },
  };
}

/**
 * Handlers that send a partner a count whenever it is not 0, and that try another partner after each interval for
 * as long as it stays so.
 */
export function keepTrying(
  interval: number,
  partner: Balancing['partner'],
  countOf: (self: PoolSelf<number>) => number,
): Record<'start' | 'changed' | 'timer', (self: PoolSelf<number>) => void> {
  // In a user's copy, the partner comes from policy.params, which nothing else checks.
  if (partner !== 'random' && partner !== 'nearest')
    throw new Error(`partner must be random or nearest, and not ${partner}`);
  const choose = partner === 'nearest' ? nearestFirst() : atRandom;
  let isTimerSet = false;

  function tryPartner(self: PoolSelf<number>, isRetry: boolean): void {
    const count = self.pools > 1 ? countOf(self) : 0;
    isTimerSet = count !== 0;
    if (!isTimerSet) return;
    self.send({ pool: choose(self, isRetry) }, count);
    self.setTimer(interval);
  }

  function begin(self: PoolSelf<number>): void {
    if (!isTimerSet) tryPartner(self, false);
  }

  return { start: begin, changed: begin, timer: (self) => tryPartner(self, true) };
}

type Choice = (self: PoolSelf<number>, isRetry: boolean) => number;

const atRandom: Choice = (self) =>
  (self.number + 1 + Math.floor(self.random() * (self.pools - 1))) % self.pools;

/** Goes round the other pools by distance, and among equals by number, counting on from the pool's own. */
function nearestFirst(): Choice {
  // A list of the pools would take memory in the square of their number, so only the distinct distances are kept.
  let distances: number[] | undefined;
  let rank = 0;
  let step = 0;
  return (self, isRetry) => {
    const { number, pools } = self;
    const poolAt = (steps: number): number => (number + steps) % pools;
    distances ??= [
      ...new Set(Array.from({ length: pools - 1 }, (_, at) => self.distance(poolAt(at + 1)))),
    ].sort((one, other) => one - other);
    if (!isRetry) [rank, step] = [0, 0];
    do {
      step = (step % (pools - 1)) + 1;
      if (step === 1 && isRetry) rank = (rank + 1) % distances.length;
    } while (self.distance(poolAt(step)) !== distances[rank]);
    return poolAt(step);
  };
}
