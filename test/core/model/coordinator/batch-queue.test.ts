/** The indexed batch queue against a plain one, which sorts and scans at every step. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toTicks } from '../../../../dist/src/core/kernel/ticks.js';
import { BatchQueue } from '../../../../dist/src/core/model/coordinator/admission/batch-queue.js';

const total = (numbers) => numbers.reduce((sum, number) => sum + number, 0);

function plainQueue(sizes, admission) {
  const free = [...sizes];
  let queue = [];
  let running = [];
  function start(job, now) {
    const shares = [];
    const fitting = free.filter((count) => count >= job.parallelism);
    for (let left = job.parallelism; left > 0; left -= shares.at(-1).threads) {
      const pool = free.indexOf(fitting.length > 0 ? Math.min(...fitting) : Math.max(...free));
      shares.push({ pool, threads: Math.min(left, free[pool]) });
      free[pool] -= shares.at(-1).threads;
    }
    queue = queue.filter((other) => other !== job);
    running.push({ job, end: now + toTicks(job.estimate) });
    return [job.number, shares];
  }
  return {
    arrived: (job) => queue.push(job),
    ended(job) {
      running = running.filter((other) => other.job !== job);
      for (const { pool, threads } of job.shares) free[pool] += threads;
    },
    admit(now) {
      const started = [];
      while (queue[0]?.parallelism <= total(free)) started.push(start(queue[0], now));
      if (admission === 'fcfs' || queue.length === 0) return started;
      const [head, ...rest] = queue;
      const freeAt = (time) =>
        total(free) + total(running.filter(({ end }) => end <= time).map(({ job }) => job.parallelism));
      const ends = running.map(({ end }) => Math.max(now, end));
      const reserved = Math.min(...ends.filter((end) => freeAt(end) >= head.parallelism));
      let spare = freeAt(reserved) - head.parallelism;
      for (const job of rest) {
        const endsInTime = now + toTicks(job.estimate) <= reserved;
        if (job.parallelism > total(free) || (!endsInTime && job.parallelism > spare)) continue;
        if (!endsInTime) spare -= job.parallelism;
        started.push(start(job, now));
      }
      return started;
    },
  };
}

test.each(['fcfs', 'easy'])('%s starts the same jobs in the same pools as a plain queue', (admission) => {
  const pools = fc.array(fc.constantFrom(1, 3, 15, 16, 60, 255), { minLength: 1, maxLength: 6 });
  const step = fc.record({
    wait: fc.nat(2),
    isArrival: fc.constantFrom(true, true, false),
    pick: fc.noBias(fc.nat(999)),
    widest: fc.constantFrom(0.02, 0.2, 1),
    estimate: fc.integer({ min: 1, max: 40 }),
  });
  let overtakings = 0;
  const property = fc.property(pools, fc.array(step, { maxLength: 120, size: 'max' }), (sizes, steps) => {
    const queue = new BatchQueue(sizes, { admission });
    const plain = plainQueue(sizes, admission);
    const running = [];
    const waiting = new Set();
    let now = 0;
    for (const [number, { wait, isArrival, pick, widest, estimate }] of steps.entries()) {
      now += toTicks(wait);
      if (isArrival || running.length === 0) {
        const job = { number, estimate, parallelism: 1 + Math.floor((pick / 1000) * widest * total(sizes)) };
        for (const each of [queue, plain]) each.arrived(job);
        waiting.add(number);
      } else {
        const [job] = running.splice(pick % running.length, 1);
        for (const each of [queue, plain]) each.ended(job);
      }
      const started = queue.admit(now);
      for (const job of started) {
        job.shares = queue.fork(job);
        running.push(job);
        if (job.number > Math.min(...waiting)) overtakings++;
        waiting.delete(job.number);
      }
      expect(started.map((job) => [job.number, job.shares])).toEqual(plain.admit(now));
      expect(queue.waiting).toBe(waiting.size);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
  expect(overtakings > 100).toBe(admission === 'easy');
});
