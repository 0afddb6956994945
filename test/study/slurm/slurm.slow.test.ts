import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { shellWord } from '../../../dist/src/core/support/shell-word.js';
import { resultsCsv } from '../../../dist/src/report/sweep-csv.js';
import { MAIN, numapool, ROOT, start } from '../../helpers/cli.js';
import { needs, SLURM } from '../../helpers/needs.js';
import { NUMAPOOL, onTerminal } from '../../helpers/terminal.js';
import { ENDLESS, SMALL, scratchSweeps, until } from '../sweep/sweeps.js';
import { MAX_ARRAY_SIZE, startSlurm } from './one-node-slurm.js';

const newSweep = scratchSweeps();
const jobIn = (stderr) => /Slurm job (\d+)/.exec(stderr)?.[1];

describe('a sweep on a real Slurm', () => {
  needs(SLURM);
  let slurm;
  beforeAll(async () => {
    if (SLURM.isMet) slurm = await startSlurm();
  });
  afterAll(() => slurm?.stop());

  const begin = (sweep, ...more) =>
    start(process.execPath, [MAIN, ...sweep.args, '--slurm', ...more], { env: slurm.env, cwd: sweep.folder });

  async function submitted(command) {
    await until(() => jobIn(command.output.stderr) || command.child.exitCode !== null);
    expect(command.output.stderr).toMatch(/Slurm job/);
    return jobIn(command.output.stderr);
  }

  test('gives the results of a plain sweep whatever its names, and a rerun submits only what is missing', async () => {
    const name = `it's "$(touch made)" \`touch made\` 100%a %j\n#SBATCH --hold`;
    const sweep = newSweep({ ...SMALL, name }, { fileName: `${name}.json`, outName: name });
    const plain = resultsCsv(await newSweep({ ...SMALL, name }).run());

    const first = await begin(sweep, '--', '--comment', 'two words', '--time=7').done;
    expect(first.stderr).toMatch(new RegExp(`submitted 12 runs .* an array of ${MAX_ARRAY_SIZE} tasks`));
    expect(first.code).toBe(0);
    expect(sweep.read('results.csv')).toBe(plain);
    const job = await slurm.ask('scontrol', 'show', 'job', jobIn(first.stderr));
    expect(job).toContain('Comment=two words');
    expect(job).toContain('TimeLimit=00:07:00');
    const files = readdirSync(sweep.folder, { recursive: true });
    expect(files.filter((file) => file.endsWith('.log'))).toHaveLength(MAX_ARRAY_SIZE);
    expect(files.filter((file) => file.endsWith('made'))).toEqual([]);

    rmSync(join(sweep.out, 'runs', '0-1.json'));
    writeFileSync(join(sweep.out, 'runs', '3-2.json'), '{"che');
    const second = await begin(sweep, '--array-size', '1').done;
    expect(second.stderr).toMatch(/submitted 2 runs .* an array of 1 task\n/);
    expect(sweep.read('results.csv')).toBe(plain);

    expect(await begin(sweep).done).toMatchObject({
      code: 0,
      stderr: expect.not.stringContaining('Slurm job'),
    });
  });

  test('runs policies as workers do, and follows its array whatever would silence or hold up sbatch', async () => {
    const sweep = newSweep({ ...SMALL, sweep: { 'system.poolSize': [10] } });
    const plain = newSweep({ ...SMALL, sweep: { 'system.poolSize': [10] } });
    const policy = ['--policy', join(ROOT, 'scenarios/policies/fit-or-split.mjs')];
    await numapool([...plain.args, ...policy]);

    const args = [MAIN, ...sweep.args, ...policy, '--slurm', '--', '--qui', '-QH'];
    const command = start(process.execPath, args, { env: { ...slurm.env, SBATCH_WAIT: '1' } });
    await slurm.ask('scontrol', 'release', await submitted(command));
    expect((await command.done).code).toBe(0);
    expect(sweep.read('results.csv')).toBe(plain.read('results.csv'));
    expect(sweep.rows('results.csv').at(-1).policy).toBe('fit-or-split.mjs');
  });

  test('submits an array for each round of `until`, and ends where a plain sweep does', async () => {
    const block = { 'system.poolSize': [30], until: { halfWidth: '0.1%', maxReplications: 7 } };
    const sweep = newSweep({ ...SMALL, sweep: block });
    const { stderr } = await begin(sweep, '--array-size', '1').done;
    expect(stderr).toMatch(/submitted 5 runs .*submitted 2 runs/s);
    expect(sweep.read('results.csv')).toBe(resultsCsv(await newSweep({ ...SMALL, sweep: block }).run()));
  });

  test('cancels its array on Ctrl-C, and keeps the finished runs', async () => {
    const sweep = newSweep(ENDLESS);
    const command = begin(sweep);
    const job = await submitted(command);
    await until(() => sweep.stored().length === 1);
    command.child.kill('SIGINT');
    const { code, stderr } = await command.done;
    expect(code).toBe(130);
    expect(stderr).toContain(`cancelled Slurm job ${job}`);
    await until(async () => (await slurm.queue()) === '');
    expect(sweep.stored()).toEqual(['0-0.json']);
  });

  test('leaves the array in the queue when its terminal closes', async () => {
    const sweep = newSweep(SMALL);
    const words = sweep.args.map(shellWord).join(' ');
    const terminal = onTerminal(`${NUMAPOOL} ${words} --slurm -- --hold`, sweep.folder, slurm.env);
    await until(() => jobIn(terminal.output.stdout));
    await terminal.hangUp();
    expect(await terminal.code()).toBe(129);
    expect(await slurm.queue()).not.toBe('');
    await slurm.ask('scancel', jobIn(terminal.output.stdout));
    await until(async () => (await slurm.queue()) === '');
  });

  test('after kill -9, waits for the array that is still queued and submits no other', async () => {
    const sweep = newSweep(SMALL, { outName: 'back\\slash %a' });
    const killed = begin(sweep, '--workers', '2', '--', '--hold');
    const job = await submitted(killed);
    expect(await slurm.ask('scontrol', 'show', 'job', job)).toContain('ArrayTaskThrottle=2');
    killed.child.kill('SIGKILL');
    await killed.done;

    const again = begin(sweep);
    expect(await submitted(again)).toBe(job);
    await slurm.ask('scontrol', 'release', job);
    const { code, stderr } = await again.done;
    expect(code).toBe(0);
    expect(stderr).not.toMatch(/submitted \d/);
    expect(sweep.rows('results.csv').map(({ status }) => status)).toEqual(Array(12).fill('ok'));
  });

  test('marks the runs of a task that Slurm ended, and those of a log that changed in the queue', async () => {
    const sweep = newSweep({ workload: { trace: 'log.csv' }, sweep: { 'system.poolSize': [10, 30] } });
    writeFileSync(join(sweep.folder, 'log.csv'), 'arrival,parallelism,work\n0,4,100\n');
    const command = begin(sweep, '--', '--hold');
    const job = await submitted(command);
    writeFileSync(join(sweep.folder, 'log.csv'), 'arrival,parallelism,work\n0,4,999\n');
    await slurm.ask('scancel', `${job}_1`);
    await slurm.ask('scontrol', 'release', job);
    const { code, stderr } = await command.done;
    expect(code).toBe(1);
    expect(stderr).toMatch(/poolSize = 10.*has changed since the sweep began/);
    expect(stderr).toMatch(/poolSize = 30.*ended without it; see the logs in/);
    expect(sweep.stored()).toEqual([]);
  });

  test("gives sbatch's reason when it refuses", async () => {
    const { code, stderr } = await begin(newSweep(SMALL), '--', '--partition=absent').done;
    expect(code).toBe(1);
    expect(stderr).toMatch(/^numapool: sbatch failed: .*invalid partition/);
  });
});

describe('--slurm without Slurm', () => {
  const withoutSlurm = (sweep, ...more) =>
    numapool([...sweep.args, ...more], { env: { PATH: sweep.folder } });

  test('says that sbatch is missing', async () => {
    const { code, stderr } = await withoutSlurm(newSweep(SMALL), '--slurm');
    expect(code).toBe(1);
    expect(stderr).toMatch(/^numapool: sbatch cannot be started: it is not on the PATH/);
  });

  test.each([
    [['--slurm', '--', '--array=0-9'], 'cannot be passed to sbatch'],
    [['--slurm', 'other.yaml'], 'is no sbatch option'],
    [['--', '--time=5'], 'sbatch options need --slurm'],
  ])('refuses %j', async (more, message) => {
    const { code, stderr } = await withoutSlurm(newSweep(SMALL), ...more);
    expect(code).toBe(2);
    expect(stderr).toContain(message);
  });
});
