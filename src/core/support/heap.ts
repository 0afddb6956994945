import type { Resources } from './resources.js';
import { formatNumber } from './words.js';

const MEBIBYTE = 2 ** 20;

/** V8 aborts before the heap is quite full. */
const USABLE_PART = 0.85;

/** If so many more bytes would overrun the heap, words that say so and name the option that raises its limit. */
export function heapShortage(bytes: number, resources: Resources): string | undefined {
  const need = `about ${formatNumber(bytes / MEBIBYTE)} MiB of memory`;
  const room = resources.addressSpaceBytes?.() ?? Infinity;
  if (bytes > USABLE_PART * room) {
    return `${need}, but ulimit -v leaves only ${formatNumber(room / MEBIBYTE)} MiB; raise that limit`;
  }
  const limit = resources.heapBytes();
  if (bytes <= USABLE_PART * limit) return undefined;
  const enough = 1024 * Math.ceil((1.5 * bytes) / MEBIBYTE / 1024);
  return (
    `${need}, too much for Node's heap of ${formatNumber(limit / MEBIBYTE)} MiB; ` +
    `raise it with NODE_OPTIONS=--max-old-space-size=${enough}`
  );
}
