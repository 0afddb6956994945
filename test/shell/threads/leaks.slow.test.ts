import { syncBuiltinESMExports } from 'node:module';
import workerThreads from 'node:worker_threads';
import { expect, onTestFinished, test, vi } from 'vitest';
import { simulate } from '../../../dist/src/core/run/simulate.js';
import { planOfData } from '../../../dist/src/shell/scenarios.js';
import { ThreadEngine } from '../../../dist/src/shell/threads/thread-engine.js';
import { numapoolJson } from '../../helpers/cli.js';
import { scratchFiles } from '../../helpers/scratch-files.js';

const save = scratchFiles();

test.each(['sequential', 'inline', 'threads'])(
  'on %s, two million reports between two decisions fit a small heap',
  async (engine) => {
    const scenario = {
      system: { poolSize: 60 },
      workload: { io: { every: 1, duration: 1 }, jobs: [{ arrival: 0, parallelism: 20, work: 1e6 }] },
      coordination: { latency: 5 },
    };
    const env = { NODE_OPTIONS: '--max-old-space-size=80' };
    const { coordination } = await numapoolJson(
      ['run', save(JSON.stringify(scenario)), `--engine=${engine}`],
      { env },
    );
    expect(coordination.messages.loadReport).toBeGreaterThan(2e6);
  },
);

test("a worker closes each replication's channel while it lives on", async () => {
  const threads = new ThreadEngine(2);
  const { MessageChannel } = workerThreads;
  onTestFinished(() => {
    workerThreads.MessageChannel = MessageChannel;
    syncBuiltinESMExports();
    return threads.close();
  });
  let closed = 0;
  workerThreads.MessageChannel = class extends MessageChannel {
    constructor() {
      super();
      this.port1.on('close', () => closed++);
    }
  };
  syncBuiltinESMExports();
  const plan = await planOfData({ system: { poolSize: 30 }, run: { jobs: 20, warmup: 0, replications: 3 } });
  await simulate(plan, { using: threads.engine() });
  await vi.waitFor(() => expect(closed).toBe(6), { timeout: 30_000 });
});
