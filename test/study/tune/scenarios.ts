/** Two sockets of one node each, at distance 21, with an L3 cache for each two CPUs. */
export const TWO_SOCKETS = {
  kind: 'listed',
  numaNodes: [
    { id: 0, cpus: '0-3', distances: [10, 21] },
    { id: 1, cpus: '4-7', distances: [21, 10] },
  ],
  sockets: ['0-3', '4-7'],
  caches: ['0-1', '2-3', '4-5', '6-7'],
};

/** Small enough to tune in a second or two. */
export const SMALL_SITE = {
  system: { topology: TWO_SOCKETS },
  workload: { meanParallelism: 2, load: 0.5, threadWork: 30 },
  run: { jobs: 300, warmup: 30 },
};

/** Bursts of jobs of mixed sizes, the same each time. */
export function listOf(count) {
  return Array.from({ length: count }, (_, job) => ({
    arrival: 40 * job - 25 * (job % 3),
    parallelism: 1 + ((job * job) % 5),
  }));
}

/** Solver runs of mixed sizes that arrive together, and take 5 to 25 minutes each. */
export function batchOf(count) {
  return Array.from({ length: count }, (_, job) => {
    const parallelism = [2, 4, 3, 6, 2][(job * job + (job >> 2)) % 5];
    return { arrival: 0, parallelism, work: parallelism * (300 + ((job * 7919) % 1200)) };
  });
}
