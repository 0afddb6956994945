import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { OtherLoad } from '../../../dist/src/launch/host/other-load.js';
import { LINUX, needs } from '../../helpers/needs.js';
import { launchFolders, ONE_PROCESSOR } from '../launching.js';
import { CLOCK_FILES, TAKE_SECONDS, WITH_CLOCK } from '../planted-time.js';

const newFolder = launchFolders();

describe('trial', () => {
  needs(LINUX);

  test('repeats a list from standard input, with its options, and names no winner after one round', async () => {
    const { inShell, read, folder } = newFolder({
      ...ONE_PROCESSOR,
      jobs: ['[memory=1M timeout=1h] echo noise; echo ran >>seen', '[at=0.2] true'],
    });
    const { code, stdout, stderr } = await inShell(
      'cat jobs | numapool trial - --scenario one.yaml --rounds 1 --out best.yaml --json',
    );
    const result = JSON.parse(stdout);
    expect([code, read('seen')]).toEqual([0, 'ran\n'.repeat(4)]);
    expect(result).toMatchObject({
      metric: 'meanResponseTime',
      winner: null,
      arms: [
        { name: 'linux', gain: 0 },
        { name: 'one.yaml', halfWidth: null },
      ],
    });
    for (const { makespan } of result.arms) expect(makespan).toBeGreaterThan(0.2);
    expect(stderr).toMatch(
      /^note: every command will run 4 times.*the rest will take about.*was not written/s,
    );
    expect(readdirSync(folder).sort()).toEqual(['jobs', 'one.yaml', 'seen']);
  });

  test('warns of a job that works only in the round that is not counted', async () => {
    const { inShell } = newFolder({
      ...ONE_PROCESSOR,
      ...CLOCK_FILES,
      jobs: [`[ -f made ] || { seconds=600; ${TAKE_SECONDS}; touch made; }`],
    });
    const { stdout, stderr } = await inShell(
      `${WITH_CLOCK} numapool trial jobs --scenario one.yaml --rounds 2`,
    );
    expect(stderr).toMatch(/warning \(skipped-work\): 1 of 1 job .* jobs:1 took 6\d\d/);
    expect(stdout).toContain('The jobs seem to skip work');
  });

  test("stops at a failed job, with that job's output alone", async () => {
    const { run, read } = newFolder({
      ...ONE_PROCESSOR,
      jobs: ['echo fine', 'echo ran >>seen; echo out; printf why >&2; exit 3', '[at=100] true'],
    });
    const { code, stdout, stderr } = await run('trial jobs --scenario one.yaml');
    expect([code, stdout, read('seen')]).toEqual([1, '', 'ran\n']);
    expect(stderr).toMatch(
      /linux\nout\nwhy\nnumapool: the trial stopped under linux: jobs:2: .* status 3\n$/,
    );
  });

  test('reports the rounds that were finished before a job failed', async () => {
    const { run } = newFolder({ ...ONE_PROCESSOR, jobs: ['echo >>runs; [ $(wc -l <runs) -lt 6 ]'] });
    expect(await run('trial jobs --scenario one.yaml')).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('Means of 1 round.'),
      stderr: expect.stringMatching(/the trial stopped under .* status 1\n$/),
    });
  });

  test('on Ctrl-C reports the finished rounds, and leaves no process', async () => {
    const { begin, read } = newFolder({
      ...ONE_PROCESSOR,
      jobs: ['echo >>runs; [ $(wc -l <runs) -lt 6 ] || { trap "" TERM; echo $$ >id; exec sleep 100; }'],
    });
    const { child, done } = begin('trial jobs --scenario one.yaml');
    await vi.waitUntil(() => read('id'), 20_000);
    child.kill('SIGINT');
    expect(await done).toMatchObject({ code: 130, stdout: expect.stringContaining('Means of 1 round.') });
    await vi.waitUntil(() => !existsSync(`/proc/${Number(read('id'))}/cwd`), 5000);
  });

  test('runs nothing on a host with one layout', async () => {
    const { inShell, read } = newFolder({ jobs: ['echo ran >seen'] });
    const cpu = "$(sed -n 's/Cpus_allowed_list:\\s*\\([0-9]*\\).*/\\1/p' /proc/self/status)";
    const { code, stdout } = await inShell(`taskset -pc ${cpu} $$ >/dev/null; numapool trial jobs`);
    expect([code, stdout, read('seen')]).toEqual([0, expect.stringContaining('only one layout'), '']);
  });

  test.each([
    ['empty', 'empty: holds no jobs'],
    ['huge', 'huge:2: 1P of memory is more than'],
    ['jobs --out jobs', 'jobs: already exists'],
    ['jobs --metric p99', 'Expected makespan or mean'],
  ])('refuses %s before any job runs', async (words, message) => {
    const job = 'echo ran >seen';
    const { run, read } = newFolder({
      ...ONE_PROCESSOR,
      jobs: [job],
      empty: '',
      huge: [job, '[memory=1P] true'],
    });
    const { code, stderr } = await run(`trial ${words} --scenario one.yaml`);
    expect([code, stderr, read('seen')]).toEqual([2, expect.stringContaining(message), '']);
  });
});

test('other load is the busy time of the given CPUs alone', async () => {
  const file = newFolder({
    stat: ['cpu0 5 0 0 5 0 0 0 0', 'cpu1 0 0 0 0 0 0 0 0', 'cpu2 0 0 0 0 0 0 0 0'],
  }).path('stat');
  const load = new OtherLoad([{ cpus: [0, 1] }], file);
  const sampling = load.sample();
  writeFileSync(file, 'cpu0 11 0 2 5 0 0 0 2\ncpu1 5 0 0 3 2 0 0 0\ncpu2 10 0 0 0 0 0 0 0\n');
  await sampling;
  expect(load.busyCpus).toBe(1.5);
});
