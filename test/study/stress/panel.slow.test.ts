import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadPolicy } from '../../../dist/src/shell/load-policy.js';
import { stress } from '../../../dist/src/study/stress/stress.js';
import { numapool, ROOT } from '../../helpers/cli.js';
import { scratchFolders } from '../../helpers/scratch-files.js';

const newFolder = scratchFolders();

async function judged(policy, seed = 1) {
  const { failed, judgement } = await stress({ cases: 0, seed, policy, patienceSeconds: 60 });
  expect(failed).toBeNull();
  return judgement;
}

const leastOf = (pools, loads) =>
  pools.reduce((best, pool) => (loads.load(pool) < loads.load(best) ? pool : best));
const atHome = (threadsOf) => ({ fork: (job) => [{ pool: job.home, threads: threadsOf(job) }] });

function keepsItsChoice() {
  let pool;
  return {
    home(job, loads) {
      if (job.number % 50 === 0) [pool] = loads.leastLoaded(1);
      return pool;
    },
  };
}

function neverForgives() {
  const silent = new Set();
  return {
    home(_job, loads) {
      for (const pool of loads.pools) if (loads.age(pool) > 250) silent.add(pool);
      return leastOf(
        loads.pools.filter((pool) => !silent.has(pool)),
        loads,
      );
    },
  };
}

/** A pool that asks for threads waits for the answer, which a cut loses. */
function waitsForEver() {
  let isWaiting = false;
  const pool = {
    start: (self) => self.setTimer(10),
    timer(self) {
      const other = (self.number + 1 + Math.floor(self.random() * (self.pools - 1))) % self.pools;
      if (!isWaiting && self.idle > 0) self.send({ pool: other }, self.idle);
      isWaiting ||= self.idle > 0;
      self.setTimer(10);
    },
    message(self, wanted, from) {
      if (wanted === 'done') isWaiting = false;
      else {
        self.move(from.pool, wanted);
        self.send(from, 'done');
      }
    },
  };
  return { pool };
}

test.each([
  [
    'never picks the last pool',
    { home: (_job, loads) => leastOf(loads.pools.slice(0, -1), loads) },
    'unused-pool',
    'Pool 3 was home to 0 of',
  ],
  ['keeps its choice for 50 jobs', keepsItsChoice, 'herding', 'jobs in a row'],
  [
    'gives wide jobs one thread',
    atHome((job) => (job.parallelism > 30 ? 1 : job.parallelism)),
    'starved-jobs',
    'ask for 31 threads or more',
  ],
  [
    'gives every tenth job one thread',
    atHome((job) => (job.number % 10 === 0 ? 1 : job.parallelism)),
    'starved-jobs',
    'The slowest 1%',
  ],
  ['never trusts a silent pool again', neverForgives, 'no-recovery', 'it was home to 0 jobs'],
  ['waits for a lost answer', waitsForEver, 'no-recovery', "of the policy's messages"],
  [
    'gives each job a third of its threads',
    atHome((job) => Math.ceil(job.parallelism / 3)),
    'much-worse',
    'The mean response time is',
  ],
])('a policy that %s is found out', async (_name, policy, code, evidence) => {
  expect((await judged(policy)).findings).toMatchObject([
    { code, message: expect.stringContaining(evidence) },
  ]);
});

const EXAMPLES = readdirSync(`${ROOT}scenarios/policies`).filter((file) => file !== 'flawed.mjs');

test.each(EXAMPLES)('%s has no finding', async (file) => {
  const policy = await loadPolicy(`${ROOT}scenarios/policies/${file}`);
  expect((await judged(policy, 1 + EXAMPLES.indexOf(file))).findings).toEqual([]);
});

test('a policy that only loses has no finding', async () => {
  const { findings, rows } = await judged({
    home: (_job, { pools }, random) => pools[Math.floor(random() * pools.length)],
  });
  expect(findings).toEqual([]);
  expect(rows.map(({ verdict }) => verdict)).toEqual(Array(6).fill('loses'));
});

test('a copy of the built-in rule gets the very same jobs', async () => {
  const { rows } = await judged({ home: (_job, loads) => loads.leastLoaded(1)[0] });
  for (const row of rows) expect(row).toMatchObject({ policy: row.builtIn, verdict: 'no clear difference' });
});

test('an error that only the panel meets is a failure', async () => {
  const policy = { home: (job, { pools }) => (job.number === 3 ? -1 : pools[job.number % pools.length]) };
  const { failed } = await stress({ cases: 0, seed: 1, policy, patienceSeconds: 60 });
  expect(failed).toMatchObject({
    case: 'fresh loads',
    failure: { invariant: 'the policy gives valid answers' },
  });
});

describe('the command', () => {
  function folderWithPolicy() {
    const cwd = newFolder();
    const home = '(job, loads) => loads.leastLoaded(2).find((pool) => pool !== 2)';
    writeFileSync(join(cwd, 'my policy.mjs'), `export const home = ${home};`);
    const workload = 'workload: {load: 0.5, meanParallelism: 4}\npolicy: {timeSlice: none}\nrun: {jobs: 600}';
    writeFileSync(join(cwd, 'mine.yaml'), `system: {pools: [8, 8, 8]}\n${workload}`);
    return cwd;
  }
  const args = ['stress', 'mine.yaml', '--cases=1', '--policy=my policy.mjs'];

  test("judges the user's own scenario, saves it, and exits with 0", async () => {
    const cwd = folderWithPolicy();
    const { code, stdout } = await numapool([...args, '--json'], { cwd });
    const { failure, findings, panel } = JSON.parse(stdout);
    expect([code, failure]).toEqual([0, null]);
    expect(findings).toMatchObject([{ code: 'unused-pool', scenario: 'stress-unused-pool-1.yaml' }]);
    const saved = findings[0].scenario;
    expect(readFileSync(join(cwd, saved), 'utf8')).toContain(
      `numapool run ${saved} --policy 'my policy.mjs'`,
    );
    const again = await numapool(['run', saved, '--policy=my policy.mjs', '--engine=inline', '--json'], {
      cwd,
    });
    expect(panel).toMatchObject([
      { name: 'mine', policy: JSON.parse(again.stdout).metrics.meanResponseTime },
    ]);
  });

  test('exits with 1 under --strict, and ends with the table', async () => {
    const { code, stdout } = await numapool([...args, '--strict'], { cwd: folderWithPolicy() });
    expect(code).toBe(1);
    expect(stdout).toMatch(
      /Finding \(unused-pool\).*\n {2}mine +loses +[\d.]+ +[\d.]+ +\+[\d.]+% ± [\d.]+%\n$/s,
    );
  });
});
