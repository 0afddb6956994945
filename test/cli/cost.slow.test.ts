import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { numapool, numapoolJson } from '../helpers/cli.js';
import { scratchFolders } from '../helpers/scratch-files.js';
import { outcome } from '../helpers/simulate.js';

const newFolder = scratchFolders();

test('the command names stale reports, draws them, and gets one answer on any workers', async () => {
  const cwd = newFolder();
  const scenario = {
    system: { processors: 32, poolSize: 8 },
    workload: { meanParallelism: 4, threadWork: 30, load: 0.5 },
    coordination: { loadInterval: 200 },
    run: { jobs: 300, warmup: 30, replications: 3 },
  };
  writeFileSync(join(cwd, 's.json'), JSON.stringify(scenario));
  // Its state would pass from one run to the next, if the module were not loaded afresh.
  writeFileSync(
    join(cwd, 'p.mjs'),
    'let jobs = 0; export const home = (job, loads) => (jobs++ === 0 ? 3 : loads.leastLoaded(1)[0]);',
  );
  const args = ['run', 's.json', '--cost'];
  const { stdout } = await numapool([...args, '--workers', '1', '--report', 'r.html'], { cwd });
  expect(stdout.replace(/\s+/g, ' ')).toContain('The cause is stale reports, every 200.');
  expect(readFileSync(join(cwd, 'r-cost.svg'), 'utf8')).toContain('Stale reports, every 200');

  const own = [...args, '--policy', 'p.mjs'];
  const shared = await numapoolJson([...own, '--workers', '2', '--engine', 'threads'], { cwd });
  expect(outcome(await numapoolJson([...own, '--workers', '1'], { cwd }))).toEqual(outcome(shared));
  expect(shared.cost.halfWidth).toBeLessThan(shared.cost.added);
});
