/** Central balancing: the coordinator pairs its fullest pools with its emptiest, and orders threads to move. */
import type { Protocol } from '../placement/policy.js';

interface Order {
  to: number;
  threads: number;
}

export default function central({ interval = 10 } = {}): Protocol<Order> {
  return {
    coordinator: {
      start(self) {
        // Coordinators that share the pools would all give the same orders.
        if (self.number === 0 || self.loads.pools.length < self.pools) self.setTimer(interval);
      },
      timer(self) {
        const { loads } = self;
        const pools = loads.pools.map((pool) => ({ pool, excess: loads.load(pool) - loads.size(pool) }));
        pools.sort((one, other) => one.excess - other.excess || one.pool - other.pool);
        for (let low = 0, high = pools.length - 1; low < high; low++, high--) {
          const threads = Math.min(pools[high].excess, -pools[low].excess);
          if (threads <= 0) break;
          self.send({ pool: pools[high].pool }, { to: pools[low].pool, threads });
        }
        self.setTimer(interval);
      },
    },
    pool: { message: (self, { to, threads }) => void self.move(to, threads) },
  };
}
