import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { numapool, ROOT } from '../../helpers/cli.js';
import { scratchFolders } from '../../helpers/scratch-files.js';

/** The command as separate modules, whose classes a test can reach. */
const main = `${ROOT}dist/src/cli/main.js`;
const newFolder = scratchFolders();

/** Stresses a single job under a policy with this source, and waits one second before calling it a hang. */
function stressOneJob(policySource) {
  const cwd = newFolder();
  writeFileSync(join(cwd, 'planted.mjs'), policySource);
  writeFileSync(
    join(cwd, 'one.yaml'),
    'system: {pools: [1]}\nworkload: {jobs: [{arrival: 0, parallelism: 1}]}',
  );
  return numapool(['stress', 'one.yaml', '--policy', 'planted.mjs', '--timeout', '1'], { cwd, main });
}

test('the real code passes a short set, and says what that reached', async () => {
  const cwd = newFolder();
  const { code, stdout } = await numapool(['stress', '--cases', '12'], { cwd });
  expect([code, stdout]).toEqual([0, expect.stringContaining('12 cases from seed 1 passed every check')]);
  expect(stdout).toMatch(
    /Features reached: .*large pools \(\d+\).*Features not reached.*Rare events reached/s,
  );
  expect(readdirSync(cwd)).toEqual([]);
});

test('the example policy passes, on generated cases and on a file', async () => {
  const policy = ['--policy', `${ROOT}scenarios/policies/fit-or-split.mjs`];
  const file = [
    `${ROOT}scenarios/two-pools.yaml`,
    '--set',
    'run.jobs=100',
    '--set',
    'run.warmup=0',
    '--cases',
    '2',
  ];
  expect((await numapool(['stress', '--cases', '6', ...policy], { cwd: newFolder() })).code).toBe(0);
  expect((await numapool(['stress', ...file, ...policy], { cwd: newFolder() })).code).toBe(0);
});

test('an example scheduler passes', async () => {
  const args = ['stress', '--cases', '8', '--policy', `${ROOT}scenarios/policies/least-served-first.mjs`];
  expect((await numapool(args, { cwd: newFolder() })).code).toBe(0);
});

/** Pools ask their neighbours for threads, and tell their coordinator of their loads. */
const protocol = (coordinator) => `export default ({ every, most = Infinity }) => ({
  pool: {
    start: (self) => self.setTimer(every),
    timer(self) {
      self.send({ pool: (self.number + 1) % self.pools }, self.idle);
      self.setTimer(every);
    },
    message: (self, idle, from) => self.move(from.pool, idle > most ? -1 : idle),
    changed: (self) => self.send({ coordinator: 0 }, self.load),
  },
  coordinator: { message: (self, load, { pool }) => self.loads.pools.includes(pool) && ${coordinator} },
});`;

test.each(['self.believe(pool, load)', 'self.loads.load(pool)'])(
  'a protocol that needs params, and calls %s, passes on generated cases',
  async (coordinator) => {
    const cwd = newFolder();
    writeFileSync(join(cwd, 'own.mjs'), protocol(coordinator));
    const args = ['stress', '--cases=6', '--policy=own.mjs', '--set=policy.params.every=20'];
    expect((await numapool(args, { cwd })).stdout).toContain('broke no rule');
  },
);

test.each([
  ['--set=policy.timeSlice=1', 'needs a scenario file'],
  ['--set=policy.params.every=1', 'needs --policy'],
  ['--strict', 'needs --policy'],
])('generated cases refuse %s', async (flag, cause) => {
  expect(await numapool(['stress', flag])).toMatchObject({ code: 2, stderr: expect.stringContaining(cause) });
});

test('a param that the policy does not read is warned of', async () => {
  const cwd = newFolder();
  writeFileSync(
    join(cwd, 'own.mjs'),
    'export default ({ k = 1 }) => ({ home: (job, loads) => loads.leastLoaded(k)[0] });',
  );
  const set = ['--set=policy.params.K=3', '--set=policy.params.k=2'];
  const { stderr } = await numapool(['stress', '--cases=1', '--policy=own.mjs', ...set], { cwd });
  expect(stderr.match(/policy\.params\.\w+(?= has no effect)/g)).toEqual(['policy.params.K']);
});

test('the replay of a saved failure saves no other file', async () => {
  const cwd = newFolder();
  writeFileSync(join(cwd, 'own.mjs'), 'export const home = () => -1;');
  const { stdout } = await numapool(['stress', '--policy=own.mjs'], { cwd });
  const [, replay] = /^ {2}numapool (.*)$/m.exec(stdout);
  const again = await numapool(replay.split(' '), { cwd });
  expect([again.code, again.stdout]).toEqual([1, expect.stringContaining(`numapool ${replay}`)]);
  expect(readdirSync(cwd).sort()).toEqual(['own.mjs', 'stress-failure-1-0.yaml']);
});

/** Runs `stress` with a policy module, and then the command that it says replays the failure. */
async function caught(source, ...flags) {
  const cwd = newFolder();
  writeFileSync(join(cwd, 'planted.mjs'), source);
  const { code, stdout } = await numapool(['stress', '--cases', '200', '--policy', 'planted.mjs', ...flags], {
    cwd,
    main,
  });
  expect(code).toBe(1);
  const [, replay] = /^ {2}numapool (.*)$/m.exec(stdout);
  const saved = readFileSync(join(cwd, replay.split(' ')[1]), 'utf8');
  expect(saved).toContain(`# Replay: numapool ${replay}`);
  const again = await numapool([...replay.split(' '), ...flags], { cwd, main });
  const rule = /broke this rule: (.*)\./;
  expect([again.code, rule.exec(again.stdout)[1]]).toEqual([1, rule.exec(stdout)[1]]);
  return { rule: rule.exec(stdout)[1], stdout, jobs: parse(saved).workload.jobs };
}

/** A policy module is the user's code in the product's process, so it can break a method of the product. */
const plant = (file, className, method, body) => `
  import { ${className} } from ${JSON.stringify(`${ROOT}dist/src/${file}.js`)};
  const real = ${className}.prototype.${method};
  ${className}.prototype.${method} = function (...args) { ${body} };
  export const home = (job, loads) => loads.leastLoaded(1)[0];`;

describe('a hang is caught', () => {
  test('when a message is lost, and it says who waits for whom', async () => {
    const found = await caught(
      plant('core/model/pool/local-jobs', 'LocalJobs', 'requestFork', ''),
      '--timeout',
      '2',
    );
    expect(found).toMatchObject({ rule: 'the run does not hang', jobs: { length: 1 } });
    expect(found.stdout).toContain('job 0 waits for pool 0 to request its fork');
    expect(found.stdout).not.toContain('in 1 s');
  });

  test('when a worker never answers', async () => {
    const source = plant(
      'shell/threads/worker-partition',
      'WorkerPartition',
      'post',
      'if (args[0] !== 0) real.apply(this, args);',
    );
    const { code, stdout } = await stressOneJob(source);
    expect(code).toBe(1);
    expect(stdout).toMatch(/the run waits for worker 0, which runs pool 0.*, to reach time [\d.]+/);
  });
});

describe("a user's policy is caught", () => {
  test('when it is not deterministic', async () => {
    const found = await caught(
      'export const home = (job, { pools }) => pools[Math.floor(Math.random() * pools.length)];',
    );
    expect(found.rule).toBe('all fingerprints agree');
    expect(found.stdout).toContain('"planted.mjs" is not deterministic');
  });

  test('when it gives a bad answer in a rare case', async () => {
    const found = await caught(
      'export const fork = (job) => [{ pool: job.home, threads: job.parallelism >> 1 }];',
    );
    expect(found).toMatchObject({ rule: 'the policy gives valid answers', jobs: [{ parallelism: 1 }] });
  });

  test('when a handler fails, in a case that keeps what the handlers need', async () => {
    const found = await caught(
      protocol('self.believe(pool, load)'),
      '--set=policy.params={every: 20, most: 0}',
    );
    expect(found).toMatchObject({ rule: 'the policy gives valid answers', jobs: { length: 1 } });
    expect(found.stdout).toContain("self.move's number of threads must be a whole number");
  });

  test('when it never answers', async () => {
    const { code, stdout } = await stressOneJob('export function home() { for (;;); }');
    expect(code).toBe(1);
    expect(stdout).toContain('whose policy has not answered for job 0');
  });
});

test('a hang that does not repeat is noted, and is no failure', async () => {
  const { code, stdout, stderr } = await stressOneJob(`
    import { Watchdog } from ${JSON.stringify(`${ROOT}dist/src/shell/watchdog.js`)};
    const { hang } = Watchdog.prototype;
    let hasHung = false;
    Watchdog.prototype.hang = function () {
      hasHung = true;
      return hang.call(this);
    };
    export function home() {
      while (!hasHung);
      return 0;
    }`);
  expect([code, stdout]).toEqual([0, expect.stringContaining('broke no rule')]);
  expect(stderr).toContain('case 0 seemed to hang');
});

test('a run that is kept from the processor for longer than --timeout has not hung', async () => {
  const { code, stdout } = await stressOneJob(`
    let pauses = 1;
    export function home() {
      if (pauses-- > 0) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2000);
      return 0;
    }`);
  expect([code, stdout]).toEqual([0, expect.stringContaining('broke no rule')]);
});

test.each([
  ['round-robin', 'policy.dynamicParallelism=true'],
  ['per-processor', 'workload.io={}'],
  ['gang', 'workload.phases=2'],
  ['fluid', 'policy.dynamicParallelism=true'],
])('pools larger than the generated ones pass, under %s with %s', async (inPool, mechanism) => {
  const settings = [
    'system.processors=210',
    'system.pools=[140, 70]',
    'workload.meanParallelism=60',
    'run.jobs=15',
    'run.warmup=0',
  ];
  const set = [...settings, `policy.inPool=${inPool}`, mechanism].map((setting) => `--set=${setting}`);
  const { stdout } = await numapool(['stress', `${ROOT}scenarios/two-pools.yaml`, '--cases=1', ...set], {
    cwd: newFolder(),
  });
  expect(stdout).toContain('passed every check');
});
