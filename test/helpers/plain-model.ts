/**
 * The model written a second time, as plainly as possible: one loop over instants, every slice and report an
 * event, no lookahead. It shares no code with the product, and takes job lists with `spread: 0`.
 */
import { bandwidthOf, setRates, work } from './plain-fluid.js';

const ticks = (units) => Math.round(units * 1e6);
const sum = (values) => values.reduce((total, value) => total + value, 0);
const firstLeast = (items, measure) =>
  items.reduce((best, item) => (measure(item) < measure(best) ? item : best));

export function plainModel({ system, workload, policy, overheads, coordination }) {
  const slice = policy.timeSlice === 'none' ? Infinity : ticks(policy.timeSlice);
  const isFluid = policy.inPool === 'fluid';
  const [latency, decisionTime, interval] = ['latency', 'decisionTime', 'loadInterval'].map((key) =>
    ticks(coordination[key]),
  );
  const [init, final] = [ticks(workload.initWork), ticks(workload.finalWork)];
  const jobs = workload.jobs.map((job, number) => ({ ...job, number, at: ticks(job.arrival) }));
  const pools = system.pools.map((size, number) => ({
    number,
    size,
    // A fluid pool keeps all its threads in the queue.
    processors: Array.from({ length: isFluid ? 0 : size }, () => ({ thread: null, lastJob: null })),
    queue: [],
    inbox: [],
    sent: 0,
    received: 0,
    report: { load: 0, received: 0 },
  }));
  const decisions = [];
  let mail = [];
  let decisionEnds = Infinity;
  let now = -1;
  let before;

  const loadOf = (pool) => pool.queue.length + pool.processors.filter(({ thread }) => thread).length;
  const seen = (pool) =>
    pool.report.load + (coordination.countInFlight ? pool.sent - pool.report.received : 0);
  const idle = (pool) => Math.max(0, pool.size - seen(pool));
  const excess = (pool) => Math.max(0, pool.size - overheads.threshold);
  const tell = (message) => mail.push({ ...message, at: now + latency });
  const report = (pool) => tell({ kind: 'report', pool, load: loadOf(pool), received: pool.received });

  function beginSlice(processor, from) {
    processor.length = Math.min(slice, processor.thread.left);
    processor.endsAt = from + processor.length;
  }

  function dispatch(pool, processor, thread) {
    const cache = overheads.cacheLoad * (processor.lastJob === thread.job ? overheads.sameJobFraction : 1);
    Object.assign(processor, { thread, lastJob: thread.job });
    beginSlice(processor, now + ticks(overheads.runQueue * excess(pool) + cache));
  }

  function add(pool, thread) {
    const free = pool.processors.find((processor) => !processor.thread);
    if (free) dispatch(pool, free, thread);
    else pool.queue.push(thread);
    pool.changed = true;
  }

  function threadEnded(pool, { job, phase }, joins) {
    pool.changed = true;
    if (phase === 'init') tell({ kind: 'fork', job });
    if (phase === 'final') job.finish = now;
    if (phase !== 'para') return;
    if (--job.threadsLeft === 0 && final === 0) job.finish = now;
    if (--job.leftIn[pool.number] > 0) return;
    if (job.pools > 1 || pool !== job.homePool) tell({ kind: 'done', job });
    else if (final > 0) joins.push(job);
  }

  function takeArrivals(pool) {
    while (pool.inbox[0]?.at === now) {
      for (const thread of pool.inbox.shift().threads) {
        pool.received++;
        add(pool, thread);
      }
    }
  }

  function runPool(pool) {
    const joins = [];
    for (const thread of isFluid ? work(pool.queue, now - before) : []) {
      pool.queue.splice(pool.queue.indexOf(thread), 1);
      threadEnded(pool, thread, joins);
    }
    for (const processor of pool.processors) {
      const { thread } = processor;
      if (!thread || processor.endsAt !== now) continue;
      thread.left -= processor.length;
      if (thread.left > 0 && pool.queue.length === 0) {
        beginSlice(processor, now);
        continue;
      }
      processor.thread = null;
      if (thread.left > 0) pool.queue.push(thread);
      else threadEnded(pool, thread, joins);
      if (pool.queue.length > 0) dispatch(pool, processor, pool.queue.shift());
    }
    for (const job of joins.sort((a, b) => a.number - b.number)) {
      add(pool, { job, phase: 'final', left: final });
    }
    takeArrivals(pool);
    if (interval > 0 ? now % interval === 0 : pool.changed) report(pool);
    pool.changed = false;
  }

  function send(pool, threads) {
    pool.sent += threads.length;
    pool.inbox.push({ at: now + latency, threads });
    if (latency > 0) return;
    takeArrivals(pool);
    if (interval === 0) pool.report = { load: loadOf(pool), received: pool.received };
  }

  function fork(job) {
    const meanSize = sum(system.pools) / pools.length;
    const factor = { none: 0, unlimited: 1e9 }[policy.spanning] ?? policy.spanning;
    const count = Math.max(1, Math.round((factor * job.parallelism) / meanSize + 1e-9));
    const others = pools.filter((pool) => pool !== job.homePool).sort((a, b) => seen(a) - seen(b));
    const shares = [job.homePool, ...others].slice(0, count).map((pool) => ({ pool, threads: 0 }));
    const least = Math.floor(policy.minParallelism * job.parallelism + 1e-9);
    job.actual = Math.min(job.parallelism, Math.max(sum(shares.map(({ pool }) => idle(pool))), least, 1));
    for (let thread = 0; thread < job.actual; thread++) {
      const withRoom = shares.find(({ pool, threads }) => threads < idle(pool));
      (withRoom ?? firstLeast(shares, ({ pool, threads }) => (seen(pool) + threads) / pool.size)).threads++;
    }
    const used = shares.filter(({ threads }) => threads > 0);
    const spanning =
      overheads.spanning * (used.length - 1) * (sum(used.map(({ pool }) => pool.size)) / used.length);
    Object.assign(job, { pools: used.length, sharesLeft: used.length, threadsLeft: job.actual, leftIn: {} });
    for (const { pool, threads } of used) {
      const inflation = 1 + overheads.inPool * excess(pool) + spanning;
      const left = Math.max(1, ticks((job.work / job.actual) * inflation));
      const demand = bandwidthOf(job, workload) / inflation;
      job.leftIn[pool.number] = threads;
      send(
        pool,
        Array.from({ length: threads }, () => ({ job, phase: 'para', left, demand })),
      );
    }
  }

  function decide(job) {
    const isFirst = !job.homePool;
    job.homePool ??= firstLeast(pools, seen);
    if (isFirst && init > 0) send(job.homePool, [{ job, phase: 'init', left: init }]);
    else fork(job);
  }

  function nextFluidEnd(pool) {
    const { size, queue } = pool;
    const limit = (system.bandwidth * size) / sum(system.pools);
    const efficiency = 1 / (1 + ticks(overheads.runQueue * excess(pool) + overheads.cacheLoad) / slice);
    return now + setRates(queue, { size, limit, efficiency });
  }

  function runCoordinator() {
    const due = mail.filter(({ at }) => at === now);
    mail = mail.filter(({ at }) => at !== now);
    const jobsOf = (kind) =>
      due
        .flatMap((message) => (message.kind === kind ? message.job : []))
        .sort((a, b) => a.number - b.number);
    for (const message of due) if (message.kind === 'report') message.pool.report = message;
    for (const job of jobsOf('done')) {
      if (--job.sharesLeft === 0 && final > 0) send(job.homePool, [{ job, phase: 'final', left: final }]);
    }
    decisions.push(...jobsOf('fork'), ...jobs.filter(({ at }) => at === now));
    if (decisionEnds === Infinity && decisions.length > 0) decisionEnds = now + decisionTime;
    while (decisionEnds === now) {
      decide(decisions.shift());
      decisionEnds = decisions.length > 0 ? now + decisionTime : Infinity;
    }
  }

  while (jobs.some(({ finish }) => finish === undefined)) {
    const times = [
      decisionEnds,
      ...(isFluid ? pools.map(nextFluidEnd) : []),
      interval > 0 ? (Math.floor(now / interval) + 1) * interval : Infinity,
      ...[...jobs, ...mail, ...pools.flatMap(({ inbox }) => inbox)].map(({ at }) => at),
      ...pools.flatMap(({ processors }) =>
        processors.map(({ thread, endsAt }) => (thread ? endsAt : Infinity)),
      ),
    ];
    before = now;
    now = Math.min(...times.filter((time) => time > now));
    pools.forEach(runPool);
    runCoordinator();
  }
  return jobs.map((job) => ({
    home: job.homePool.number,
    actual: job.actual,
    pools: job.pools,
    finish: job.finish / 1e6,
  }));
}
