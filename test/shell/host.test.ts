import { mkdirSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { parseCpuList } from '../../dist/src/core/topology/cpu-list.js';
import { describeHost } from '../../dist/src/shell/host.js';
import { planOfData } from '../../dist/src/shell/scenarios.js';
import { buildMachine } from '../helpers/machine.js';
import { scratchFolders } from '../helpers/scratch-files.js';
import { outcome, simulate } from '../helpers/simulate.js';

const newFolder = scratchFolders();
const SYSTEM = 'sys/devices/system';

/** Two nodes, each a socket with two L3 caches of one core. CPU n + 4 is the sibling of CPU n. */
const FILES = {
  'proc/self/status': 'Name:\tnode\nCpus_allowed_list:\t0-63\nMems_allowed_list:\t0-2\n',
  [`${SYSTEM}/cpu/online`]: '0-7\n',
  [`${SYSTEM}/node/has_memory`]: '0-2\n',
  [`${SYSTEM}/node/node0/cpulist`]: '0-1,4-5\n',
  [`${SYSTEM}/node/node0/distance`]: '10 21\n',
  [`${SYSTEM}/node/node1/cpulist`]: '2-3,6-7\n',
  [`${SYSTEM}/node/node1/distance`]: '21 10\n',
};
for (let cpu = 0; cpu < 8; cpu++) {
  const core = `${cpu % 4},${(cpu % 4) + 4}\n`;
  Object.assign(FILES, {
    [`${SYSTEM}/cpu/cpu${cpu}/topology/thread_siblings_list`]: core,
    [`${SYSTEM}/cpu/cpu${cpu}/topology/core_siblings_list`]: cpu % 4 < 2 ? '0-1,4-5\n' : '2-3,6-7\n',
    [`${SYSTEM}/cpu/cpu${cpu}/cache/index2/level`]: '3\n',
    [`${SYSTEM}/cpu/cpu${cpu}/cache/index2/shared_cpu_list`]: core,
    [`${SYSTEM}/cpu/cpu${cpu}/cache/index3/level`]: '4\n',
    [`${SYSTEM}/cpu/cpu${cpu}/cache/index3/shared_cpu_list`]: '0-7\n',
  });
}

function host({ changed = {}, without = /^$/, ...system } = {}) {
  const root = newFolder();
  for (const [path, content] of Object.entries({ ...FILES, ...changed })) {
    if (without.test(path)) continue;
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), content);
  }
  return buildMachine({ topology: describeHost(root), ...system });
}

const cpuLists = ({ pools }) => pools.map(({ cpus }) => cpus);

test('sysfs gives nodes, distances, sockets, cores and L3 caches', async () => {
  const machine = await host();
  expect(machine.pools).toEqual([
    { size: 2, nodes: [0], sockets: [0], caches: [0, 1], cpus: '0-1,4-5' },
    { size: 2, nodes: [1], sockets: [1], caches: [2, 3], cpus: '2-3,6-7' },
  ]);
  expect([machine.distance(0, 1), machine.notes]).toEqual([2.1, []]);
  expect(cpuLists(await host({ poolBy: 'cache' }))).toEqual(['0,4', '1,5', '2,6', '3,7']);
});

test('offline CPUs are left out', async () => {
  const machine = await host({ changed: { [`${SYSTEM}/cpu/online`]: '0,2-3,6\n' }, without: /cpu[1457]\// });
  expect([machine.processors, cpuLists(machine)]).toEqual([3, ['0', '2-3,6']]);
});

test('only what the process may use is in pools, and the parts keep their numbers', async () => {
  const status = 'Cpus_allowed_list:\t3,6-7\nMems_allowed_list:\t0\n';
  const machine = await host({ changed: { 'proc/self/status': status } });
  expect(machine.pools).toEqual([{ size: 2, nodes: [1], sockets: [1], caches: [2, 3], cpus: '3,6-7' }]);
  expect(machine.nodesWithoutMemory).toEqual([1]);
  expect(machine.notes.join()).toContain('allows 3 of the 8 CPUs');
});

test('a node with only memory makes no pool, and node 10 comes after node 1', async () => {
  const machine = await host({
    changed: {
      [`${SYSTEM}/node/node0/distance`]: '10 21 14 30\n',
      [`${SYSTEM}/node/node1/cpulist`]: '\n',
      [`${SYSTEM}/node/node1/distance`]: '21 10 24 24\n',
      [`${SYSTEM}/node/node2/cpulist`]: '\n',
      [`${SYSTEM}/node/node2/distance`]: '14 24 10 24\n',
      [`${SYSTEM}/node/node10/cpulist`]: '2-3,6-7\n',
      [`${SYSTEM}/node/node10/distance`]: '30 24 24 10\n',
    },
  });
  expect([machine.pools.map(({ nodes }) => nodes), machine.distance(0, 1)]).toEqual([[[0], [10]], 3]);
  expect(machine.nodesWithoutMemory).toEqual([10]);
});

test('a kernel without NUMA gives one node, and still its sockets', async () => {
  expect(cpuLists(await host({ without: /\/node\// }))).toEqual(['0-7']);
  expect(cpuLists(await host({ without: /\/node\//, poolBy: 'socket' }))).toEqual(['0-1,4-5', '2-3,6-7']);
});

test('a machine without an L3 cannot be pooled by it', async () => {
  await expect(host({ without: /index2/, poolBy: 'cache' })).rejects.toThrow('names no L3 caches');
});

test('without sysfs there is one node, and a note', async () => {
  const { pools, notes } = await host({ without: /./ });
  expect(pools).toMatchObject([{ size: availableParallelism(), nodes: [0] }]);
  expect(notes).toEqual([expect.stringContaining('Only Linux')]);
});

test('a result records this computer, and repeats from the record', async () => {
  const first = await simulate({ system: { topology: 'Host' }, run: { jobs: 50, warmup: 0 } });
  const stored = JSON.parse(JSON.stringify(first.scenario));
  expect(stored.system.topology.kind).toBe('listed');
  expect((await simulate(stored)).jobs).toEqual(outcome(first).jobs);
  const { pools } = (await planOfData(stored)).machine;
  expect(pools.flatMap(({ cpus }) => parseCpuList(cpus)).length).toBeGreaterThanOrEqual(
    availableParallelism(),
  );
});

const node = { id: 0, cpus: '0-3' };
test.each([
  [{}, 'numaNodes: is required'],
  [{ numaNodes: [{ id: 0 }] }, 'none of the nodes has a CPU'],
  [{ numaNodes: [node, node] }, 'numaNodes[1].id: node 0 is listed twice'],
  [{ numaNodes: [{ id: 0, cpus: '3-1' }] }, 'numaNodes[0].cpus: the CPU range 3-1 runs backwards'],
  [{ numaNodes: [{ ...node, distances: [10, 20] }] }, 'has 2 distances for 1 node'],
  [{ numaNodes: [node], caches: ['0-2', '2-3'] }, 'caches[1]: CPU 2 is listed twice'],
  [{ numaNodes: [node], cores: ['4'] }, 'cores[0]: CPU 4 is in no node'],
  [{ numaNodes: [node], allowedCpus: 9 }, "none of the machine's CPUs is allowed"],
  [{ numaNodes: [node], rows: 2 }, 'does not apply to kind listed'],
])('the listed machine %j is refused', async (keys, message) => {
  await expect(planOfData({ system: { topology: { kind: 'listed', ...keys } } })).rejects.toThrow(message);
});
