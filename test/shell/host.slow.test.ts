import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { distanceTable } from '../../dist/src/core/topology/pool-distances.js';
import { buildMachine } from '../helpers/machine.js';
import { NUMA_VM, needs } from '../helpers/needs.js';
import { NUMA_VM_TIMEOUT, onNumaVm } from '../helpers/numa-vm.js';
import { scratchFiles, scratchFolders } from '../helpers/scratch-files.js';

needs(NUMA_VM);

const save = scratchFiles();
const newFolder = scratchFolders();
const CHECK = 'numapool check host.yaml --json 2>/dev/null';
let seen;

beforeAll(async () => {
  if (!NUMA_VM.isMet) return;
  const folder = newFolder();
  writeFileSync(join(folder, 'host.yaml'), 'system: { topology: host, poolBy: cache }');
  seen = await onNumaVm(
    {
      tools: 'lscpu --parse; numactl --hardware',
      whole: CHECK,
      bound: 'taskset -c 1-3,6 numactl --show',
      part: `taskset -c 1-3,6 ${CHECK}`,
    },
    folder,
  );
}, NUMA_VM_TIMEOUT);

const poolsOf = (topology, poolBy) => buildMachine({ topology, poolBy });

test('the host has the caches, sockets, nodes and distances that lscpu and numactl show', async () => {
  const { pools, scenario } = JSON.parse(seen.whole.output);
  const tools = save(seen.tools.output);
  expect(pools.map(({ cpus }) => cpus)).toEqual(['0-1', '2-3', '4-5', '6-7']);
  expect(pools).toEqual((await poolsOf(tools, 'cache')).pools);

  const [recorded, shown] = await Promise.all([poolsOf(scenario.system.topology), poolsOf(tools)]);
  expect(recorded.pools).toEqual(shown.pools);
  expect(distanceTable(recorded)).toEqual(distanceTable(shown));
  expect(recorded.distance(0, 1)).toBe(2.1);
});

test('under taskset the pools hold only the CPUs that numactl says are allowed', async () => {
  const { pools, scenario } = JSON.parse(seen.part.output);
  expect(seen.bound.output).toMatch(/^physcpubind: 1 2 3 6 ?$/m);
  expect(pools).toEqual([
    { size: 1, nodes: [0], sockets: [0], caches: [0], cpus: '1' },
    { size: 2, nodes: [0], sockets: [0], caches: [1], cpus: '2-3' },
    { size: 1, nodes: [1], sockets: [1], caches: [3], cpus: '6' },
  ]);
  expect((await poolsOf(scenario.system.topology, 'cache')).pools).toEqual(pools);
});
