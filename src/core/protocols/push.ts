/** Work sharing: a pool with waiting threads offers them, and a partner that has idle processors asks for some. */
import type { Protocol } from '../placement/policy.js';
import { type Balancing, keepTrying } from './steal.js';

/** Any other message is the number of threads that its sender asks for. */
const OFFER = -1;

export default function push({ interval = 10, partner = 'random' }: Balancing = {}): Protocol<number> {
  const offer = keepTrying(interval, partner, (self) => (self.movable > 0 ? OFFER : 0));
  return {
    pool: {
      ...offer,
      message(self, wanted, from) {
        if (wanted !== OFFER) self.move(from.pool as number, wanted);
        else if (self.idle > 0) self.send(from, self.idle);
      },
    },
  };
}
