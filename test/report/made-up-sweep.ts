import performRun from '../../dist/src/study/sweep/perform-run.js';
import { runSweep } from '../../dist/src/study/sweep/run-sweep.js';

const SHORT = { key: 'run', value: { jobs: 40, warmup: 0, replications: 2 }, origin: 'test', directory: '.' };

let sample;

/** Sweeps a real grid without simulating it. Each point gets figures of its own, in no order. */
export function madeUpSweep(document, out, isSaturated = () => false) {
  const runner = {
    async run({ tasks, onEnded }) {
      for (const task of tasks) {
        sample ??= await performRun(task);
        const { point, replication } = task;
        const rank = (point * 37 + 11) % 101;
        onEnded(task, {
          ...sample,
          replication,
          status: isSaturated(point) ? 'saturated' : 'ok',
          metrics: { ...sample.metrics, meanResponseTime: 200 + 3 * rank + 7 * replication * (point % 9) },
          coordination: { ...sample.coordination, meanDelay: 1 + rank, coordinatorUtilization: rank / 101 },
        });
      }
    },
  };
  return runSweep(document.with([SHORT]), { out, runner });
}

/** A point as [x, y, halfWidth]. */
export function responseAt(x, { responseTime: { mean, interval } }) {
  return [x, mean, interval.halfWidth];
}
