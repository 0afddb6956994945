// A policy with a mistake that an ordinary run may never meet. The guide finds it with `numapool stress`.

/** Splits every job evenly between the two least loaded pools. */
export function fork(job, loads) {
  const [first, second] = loads.leastLoaded(2);
  const half = Math.ceil(job.parallelism / 2);
  return [
    { pool: first, threads: half },
    { pool: second, threads: job.parallelism - half },
  ];
}
