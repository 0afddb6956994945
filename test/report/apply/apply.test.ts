import { describe, expect, test } from 'vitest';
import { candidateCount } from '../../../dist/src/core/placement/fork.js';
import { applyFiles } from '../../../dist/src/report/apply/apply-files.js';
import { planOfData } from '../../../dist/src/shell/scenarios.js';
import { SMALL_SITE, TWO_SOCKETS } from '../../study/tune/scenarios.js';

const filesFor = async (changes) => applyFiles(await planOfData({ ...SMALL_SITE, ...changes }));
const pageFor = async (changes) => (await filesFor(changes))['README.md'].replaceAll('\n', ' ');

test("each tool is given a pool's CPUs and memory nodes", async () => {
  const files = await filesFor({ system: { topology: TWO_SOCKETS, poolBy: 'cache' } });
  expect(Object.keys(files).filter((name) => name.endsWith('.slice'))).toHaveLength(4);
  expect(files['numapool-pool2.slice']).toContain('[Slice]\nAllowedCPUs=4-5\nAllowedMemoryNodes=1\n');
  expect(files['cpusets.sh']).toContain("add_pool 2 '4-5' '1'");
  expect(files['README.md']).toContain('numactl --physcpubind=4-5 --membind=1 -- COMMAND');
  expect(files['README.md']).toContain('docker run --cpuset-cpus=4-5 --cpuset-mems=1 IMAGE');
  expect(files['README.md']).toContain("hq worker start --cpus='[[0,1],[2,3],[4,5],[6,7]]'");
});

test("a job in a slice has the user's groups, which systemd-run's --uid would not give it", async () => {
  expect(await pageFor({})).toContain(
    'systemd-run --scope --slice=numapool-pool0.slice runuser -u "$USER" -- COMMAND',
  );
});

test('no tool is told to use a node that has no memory', async () => {
  const [first, second] = TWO_SOCKETS.numaNodes;
  const topology = { ...TWO_SOCKETS, numaNodes: [first, { ...second, memory: false }] };
  const files = await filesFor({ system: { topology } });
  expect(files['numapool-pool1.slice']).not.toContain('AllowedMemoryNodes');
  expect(files['README.md']).toContain('numactl --physcpubind=4-7 -- COMMAND');
});

test('CPU numbers that no topology backs come with a caution', async () => {
  const page = await pageFor({ system: { processors: 8, poolSize: 4 } });
  expect(page).toContain('simply count from 0');
  expect(page).toContain('docker run --cpuset-cpus=4-7 IMAGE');
});

test("the scenario's name reaches no file that root runs", async () => {
  expect(await filesFor({ name: "$(touch x) '\nExecStart=%h \\" })).toEqual(await filesFor({}));
});

describe('the rules in words', () => {
  test.each([0.4, 0.8, 1.5])('give the size from which a job spans, with spanning %d', async (spanning) => {
    const least = Number(/fewer than (\d+) threads stays/.exec(await pageFor({ policy: { spanning } }))[1]);
    expect([least - 1, least].map((threads) => candidateCount(spanning, threads, 4, 2))).toEqual([1, 2]);
  });

  test('say when jobs stay in one pool and keep their threads', async () => {
    const page = await pageFor({ policy: { spanning: 'none', minParallelism: 1 } });
    expect(page).toContain("Keep all of a job's threads in that pool");
    expect(page).toContain('all the threads that it wants');
    expect(page).toContain("--cpus='4 compact!'");
  });
});
