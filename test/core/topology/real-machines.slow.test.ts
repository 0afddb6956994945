import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readTopology } from '../../../dist/src/core/topology/readers/read-topology.js';
import { nodePlatform } from '../../../dist/src/shell/node-platform.js';
import { buildMachine } from '../../helpers/machine.js';
import { needs, SHARED, sharedFile } from '../../helpers/needs.js';

needs(SHARED);

const machineFile = (name) => sharedFile(`data/topology/${name}`);
const factsOf = (name) => JSON.parse(readFileSync(sharedFile('data/facts.json'), 'utf8'))[`topology/${name}`];

test.each(SHARED.isMet ? readdirSync(machineFile('')) : [])('%s gives its known facts', async (name) => {
  const facts = factsOf(name);
  if (facts.cpusPerNode === null) {
    await expect(readTopology(machineFile(name), nodePlatform)).rejects.toThrow(
      /:1: .*CPUs of its nodes are unknown/,
    );
    return;
  }
  const { nodes, coreOfCpu, distances } = await readTopology(machineFile(name), nodePlatform);
  const coresIn = ({ cpus }) => new Set(cpus.map((cpu) => coreOfCpu.get(cpu))).size;
  expect({
    nodeIds: nodes.map(({ id }) => id),
    cpusPerNode: nodes.map(({ cpus }) => cpus.length),
    coresPerNode: coreOfCpu && nodes.map(coresIn),
    distanceOrder: distances?.nodeIds,
    distances: distances?.rows ?? null,
  }).toEqual(facts);

  const sizes = (facts.coresPerNode ?? facts.cpusPerNode).filter((size) => size > 0);
  const { pools } = await buildMachine({ topology: machineFile(name) });
  expect(pools.map(({ size }) => size)).toEqual(name.includes('shared-cpus') ? sizes.slice(0, 1) : sizes);
});

test('one machine in hwloc formats 1 and 2 gives the same pools and distances', async () => {
  const [first, second] = await Promise.all(
    ['v1', 'v2'].map((format) =>
      buildMachine({ topology: machineFile(`hwloc-${format}-96em64t-4n4d3ca2co-pci.xml`), poolSize: 32 }),
    ),
  );
  expect(first.pools).toEqual(second.pools);
  expect(first.distance(0, 2)).toBe(second.distance(0, 2));
});

test('four nodes a pool are the sockets of a two-socket EPYC, which has 16 caches', async () => {
  const { pools } = await buildMachine({
    topology: machineFile('hwloc-v2-epyc-corona.xml'),
    nodesPerPool: 4,
  });
  expect(pools).toMatchObject([
    { size: 24, nodes: [0, 1, 2, 3], cpus: '0-23,48-71' },
    { size: 24, nodes: [4, 5, 6, 7], cpus: '24-47,72-95' },
  ]);
  const poolsBy = async (poolBy) =>
    (await buildMachine({ topology: machineFile('hwloc-v2-epyc-corona.xml'), poolBy })).pools;
  expect(await poolsBy('socket')).toEqual(pools);
  expect((await poolsBy('cache')).map(({ size }) => size)).toEqual(Array(16).fill(3));
});

test.each([
  ['haswell', 'numactl-cxl-2s-2mem.txt', 127.1 / 92.1],
  ['icelake', 'numactl-cxl-2s-2mem.txt', 143.2 / 88.9],
  ['broadwell', 'lscpu-xeon-e7-4s-interleaved.txt', 196 / 73.8],
  ['sapphirerapids', 'hwloc-v2-epyc-corona.xml', 188.4 / 95.4],
])("MLC's output from %s fits %s and no machine of one node", async (name, machine, farthest) => {
  const distances = sharedFile(`data/latency/mlc-${name}.txt`);
  const { pools, distance } = await buildMachine({ topology: machineFile(machine), distances });
  expect(Math.max(...pools.map((_, pool) => distance(0, pool)))).toBe(farthest);
  await expect(buildMachine({ topology: machineFile('lscpu-gh200-9n.txt'), distances })).rejects.toThrow(
    `from ${pools.length} nodes, but the machine has 1 node`,
  );
});
