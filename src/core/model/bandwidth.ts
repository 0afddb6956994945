/**
 * The arithmetic of memory bandwidth, in any one unit. docs/machines.md states the rule.
 * It uses only products and square roots, which round alike in every version of Node.
 */

/** How many times as long threads with equal demands take, when together they ask `demand` of a memory's `limit`. */
export function memorySlowdown(demand: number, limit: number): number {
  const square = (demand / limit) * (demand / limit);
  return Math.sqrt(Math.sqrt(1 + square * square));
}

/** All of a small demand, and never more than the limit. */
export function deliveredTraffic(demand: number, limit: number): number {
  return demand / memorySlowdown(demand, limit);
}

/** Threads that would each draw the same traffic at full rate. */
export interface EqualDemands {
  readonly threads: number;
  readonly demand: number;
}

/** The search ends when the traffic is this near to its goal, which is a few roundings. */
const PRECISION = 1e-15;

/**
 * The wait z of every access, which slows a thread with demand b by 1 + b × z. `rate` is that of each thread before
 * memory slows it. Newton's method is applied to the reciprocal of the traffic, which is concave in z, so that no
 * step overshoots, and linear for equal demands, so that one step is then enough.
 */
export function accessWait(groups: readonly EqualDemands[], rate: number, limit: number): number {
  let goal = 0;
  for (let wait = 0; ; ) {
    let traffic = 0;
    let slope = 0;
    for (const { threads, demand } of groups) {
      const drawn = demand / (1 + demand * wait);
      traffic += rate * threads * drawn;
      slope += rate * threads * drawn * drawn;
    }
    if (wait === 0) goal = deliveredTraffic(traffic, limit);
    if (!(traffic - goal > PRECISION * goal)) return wait;
    wait += ((traffic - goal) / slope) * (traffic / goal);
  }
}
