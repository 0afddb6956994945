// A placement policy of your own. Try it with:
//   numapool run scenarios/two-pools.yaml --policy scenarios/policies/fit-or-split.mjs
// Export home, fork or both. Draw only from `random`, or runs will not repeat.

/** The pool with the most idle processors, with ties broken at random. */
export function home(_job, loads, random) {
  const most = Math.max(...loads.pools.map(loads.idle));
  const best = loads.pools.filter((pool) => loads.idle(pool) === most);
  return best[Math.floor(random() * best.length)];
}

/** Stays at home unless another pool has enough idle processors to take half of the job. */
export function fork(job, loads) {
  const half = Math.ceil(job.parallelism / 2);
  const atHome = Math.min(job.parallelism, Math.max(half, loads.idle(job.home)));
  const other = loads.leastLoaded(2).find((pool) => pool !== job.home);
  const shares = [{ pool: job.home, threads: atHome }];
  if (atHome === half && other !== undefined && loads.idle(other) >= half) {
    shares.push({ pool: other, threads: job.parallelism - half });
  }
  return shares;
}
