import type { Resources } from './resources.js';
import { formatNumber } from './words.js';

const MEBIBYTE = 2 ** 20;

/** V8 aborts before the heap is quite full, and its limit includes the young generation. */
const USABLE_PART = 0.85;

/** If so many more bytes would overrun the heap, words that say so and name the option that raises its limit. */
export function heapShortage(bytes: number, resources: Resources): string | undefined {
  const limit = resources.heapBytes();
  if (bytes <= USABLE_PART * limit) return undefined;
  const enough = 1024 * Math.ceil((1.5 * bytes) / MEBIBYTE / 1024);
  return (
    `about ${formatNumber(bytes / MEBIBYTE)} MiB of memory, too much for Node's heap of ${formatNumber(limit / MEBIBYTE)} MiB; ` +
    `raise it with NODE_OPTIONS=--max-old-space-size=${enough}`
  );
}
