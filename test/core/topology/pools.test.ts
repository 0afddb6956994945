import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { systemSchema } from '../../../dist/src/core/schema/system.js';
import { parseCpuList } from '../../../dist/src/core/topology/cpu-list.js';
import { packageFile } from '../../../dist/src/shell/files/package-files.js';
import { buildMachine } from '../../helpers/machine.js';
import { scratchFiles } from '../../helpers/scratch-files.js';
import { numactlOf } from './samples.js';

const save = scratchFiles();
const sizesOf = ({ pools }) => pools.map(({ size }) => size);
const nodesOf = ({ pools }) => pools.map(({ nodes }) => nodes);
/** Nodes 0 and 2 share a socket, as do 1 and 3. Each has 12 CPUs. */
const twoSockets = packageFile('scenarios/machines/two-sockets.txt');

describe('without a topology', () => {
  test('poolSize divides the 60 processors of the paper', async () => {
    expect(await buildMachine({ poolSize: 30 })).toEqual({
      processors: 60,
      pools: [{ size: 30 }, { size: 30 }],
      notes: [],
    });
  });

  test('unequal pools give the number of processors', async () => {
    const machine = await buildMachine({ pools: [24, 16, 8] });
    expect([machine.processors, sizesOf(machine)]).toEqual([48, [24, 16, 8]]);
  });
});

describe('with a topology', () => {
  test('nodesPerPool groups the nearest nodes, not the next-numbered ones', async () => {
    const machine = await buildMachine({ topology: twoSockets, nodesPerPool: 2 });
    expect(nodesOf(machine)).toEqual([
      [0, 2],
      [1, 3],
    ]);
    expect(machine.nodeSizes).toEqual([12, 12, 12, 12]);
    expect(machine.distance(0, 0)).toBeCloseTo(1.1, 12);
    expect(machine.distance(0, 1)).toBeCloseTo(2.4, 12);
  });

  test('the last pool has the nodes that are left', async () => {
    expect(sizesOf(await buildMachine({ topology: twoSockets, nodesPerPool: 3 }))).toEqual([36, 12]);
  });

  test('the last pool is not left with two distant nodes', async () => {
    const chain = numactlOf([
      [10, 11, 12, 30],
      [11, 10, 30, 12],
      [12, 30, 10, 40],
      [30, 12, 40, 10],
    ]);
    expect(nodesOf(await buildMachine({ topology: save(chain), nodesPerPool: 2 })).sort()).toEqual([
      [0, 2],
      [1, 3],
    ]);
  });

  test('pools may split nodes, and distances are then weighted by processors', async () => {
    const machine = await buildMachine({ topology: twoSockets, pools: [18, 6, 24] });
    expect(machine.pools.map(({ cpus }) => cpus)).toEqual([
      '0-5,12-17,24-29',
      '36-41',
      '6-11,18-23,30-35,42-47',
    ]);
    expect(machine.distance(0, 1)).toBeCloseTo((12 * 1.2 + 6 * 1) / 18, 12);
  });

  test('any sizes use each processor once, at the mean of the distances between processors', async () => {
    const topology = { kind: 'network', rows: 2, columns: 3, processorsPerNode: 4 };
    const single = await buildMachine({ topology, poolSize: 1 });
    const poolOfCpu = new Map(single.pools.map(({ cpus }, pool) => [Number(cpus), pool]));
    const cuts = fc.uniqueArray(fc.integer({ min: 1, max: 23 }), { maxLength: 8 });
    const property = fc.asyncProperty(cuts, async (inner) => {
      const ends = [...inner, 24].sort((a, b) => a - b);
      const pools = ends.map((end, index) => end - (ends[index - 1] ?? 0));
      const machine = await buildMachine({ topology, pools });
      const members = machine.pools.map(({ cpus }) =>
        parseCpuList(cpus, '').map((cpu) => poolOfCpu.get(cpu)),
      );
      expect(members.map(({ length }) => length)).toEqual(pools);
      expect(new Set(members.flat()).size).toBe(24);
      const pairs = members[0].flatMap((from) => members.at(-1).map((to) => single.distance(from, to)));
      expect(machine.distance(0, pools.length - 1)).toBeCloseTo(
        pairs.reduce((a, b) => a + b) / pairs.length,
        10,
      );
    });
    await fc.assert(property, { seed: 1 });
  });

  test('the largest machine can have a pool for each processor', async () => {
    const topology = { kind: 'switch', nodes: 1024, processorsPerNode: 256 };
    const { pools, distance } = await buildMachine({ topology, poolSize: 1 });
    expect([pools.length, distance(0, 255), distance(0, 262_143)]).toEqual([262_144, 1, 1.4]);
  });
});

describe('generated machines', () => {
  test.each([
    [{ kind: 'hierarchy' }, [15, 15, 15, 15], { 2: 1.6, 3: 2.2 }],
    [
      { kind: 'hierarchy', branches: [2, 2, 2], processorsPerNode: 1, hopCost: 1 },
      [4, 4],
      { 1: 2, 2: 3, 7: 4 },
    ],
    [{ kind: 'shared-caches' }, [15, 15, 15, 15], { 2: 1.2, 3: 1.4 }],
    [{ kind: 'bus-grid' }, [10, 10, 10, 10, 10, 10], { 9: 1.6, 50: 1.6, 11: 2.2 }],
    [{ kind: 'network' }, [15, 15, 15, 15], { 1: 1.2, 59: 3.8 }],
    [{ kind: 'network', wrap: true, areaRows: 6, areaColumns: 4 }, [24, 24, 12], { 9: 1.2, 59: 1.4 }],
    [{ kind: 'switch' }, [60], { 1: 1.4, 59: 1.4 }],
  ])('%j has its natural pools and distances', async (topology, sizes, distancesFromNode0) => {
    expect(sizesOf(await buildMachine({ topology }))).toEqual(sizes);
    const { distance } = await buildMachine({ topology, nodesPerPool: 1 });
    for (const [node, expected] of Object.entries(distancesFromNode0)) {
      expect(distance(0, Number(node))).toBeCloseTo(expected, 12);
    }
  });

  test('the natural pools of a network are rectangles', async () => {
    const machine = await buildMachine({ topology: { kind: 'network', rows: 4, columns: 4 } });
    expect(machine.pools.map(({ cpus }) => cpus)).toEqual(['0-1,4-5', '2-3,6-7', '8-9,12-13', '10-11,14-15']);
  });

  test('each kind has an example scenario of 60 processors', async () => {
    const topologies = readdirSync(packageFile('scenarios/machines'))
      .filter((name) => name.endsWith('.yaml'))
      .map((name) =>
        systemSchema.parse(parse(readFileSync(packageFile(`scenarios/machines/${name}`), 'utf8')).system),
      )
      .filter(({ topology }) => topology.kind);
    expect(new Set(topologies.map(({ topology }) => topology.kind)).size).toBe(5);
    for (const system of topologies) expect((await buildMachine(system)).processors).toBe(60);
  });
});

test.each([
  [{}, 'poolSize', 'is required'],
  [{ poolSize: 25 }, 'poolSize', 'try 20 or 30'],
  [{ poolSize: 30, pools: [30, 30] }, 'pools', 'cannot be used with system.poolSize'],
  [{ processors: 60, pools: [24, 16] }, 'pools', 'add up to 40'],
  [{ pools: [200_000, 200_000] }, 'pools', 'the limit is 262,144'],
  [{ nodesPerPool: 2 }, 'nodesPerPool', 'needs system.topology'],
  [{ poolSize: 30, processorUnit: 'core' }, 'processorUnit', 'needs system.topology'],
  [{ topology: { kind: 'switch' }, processors: 64 }, 'processors', 'has 60 processors'],
  [{ topology: { kind: 'hierarchy' }, nodesPerPool: 13 }, 'nodesPerPool', 'only 12 nodes'],
  [{ topology: { kind: 'switch', rows: 2 } }, 'topology.rows', 'does not apply to kind switch'],
  [{ topology: { kind: 'bus-grid', rows: 9999 } }, 'topology', 'the limit is 1,024'],
])('%j is refused under the key at fault', async (system, key, reason) => {
  await expect(buildMachine(system)).rejects.toMatchObject({
    key: `system.${key}`,
    reason: expect.stringContaining(reason),
  });
});
