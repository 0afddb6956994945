import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseCpuList } from '../../../dist/src/core/topology/cpu-list.js';
import { buildMachine } from '../../helpers/machine.js';
import { scratchFiles } from '../../helpers/scratch-files.js';
import { HWLOC_1, HWLOC_2, LSCPU, listed, numactlOf } from './samples.js';

const save = scratchFiles();
const cpuLists = async (topology, system) => {
  const { pools } = await buildMachine({ topology: topology.kind ? topology : save(topology), ...system });
  return pools.map(({ cpus }) => cpus);
};
const inCaches = (xml, tag) =>
  xml.replace(/<object type="Core"[\s\S]*?<\/object>/g, `<object ${tag}>$&</object>`);
const table = (heading, rowOf) =>
  [heading, ...[0, 1, 2, 3, 4, 5, 6, 7].map((cpu) => rowOf(cpu, cpu % 4, (cpu % 4) >> 1))].join('\n');
const jsonRow = (cpu, core, node) =>
  `${JSON.stringify({ cpu, node, socket: String(node), core, 'l1d:l3': `${core}:${core}`, online: true })},`;

describe('poolBy', () => {
  test.each([
    ['hwloc 2', inCaches(HWLOC_2, 'type="L3Cache"')],
    [
      'hwloc 1',
      inCaches(HWLOC_1, 'type="Cache" depth="3"')
        .replace(/<object type="NUMANode".*?>/g, '$&<object type="Socket">')
        .replace(/(<\/object>){3}/g, '$&</object>'),
    ],
    ['lscpu', `${LSCPU}L3: 64 MiB (4 instances)`],
    ['lscpu --parse', table('# CPU,Core,Socket,Node,,L1d,L3', (c, k, n) => `${c},${k},${n},${n},,${k},${k}`)],
    ['lscpu --extended', table('CPU NODE SOCKET CORE L1d:L3', (c, k, n) => `${c} ${n} ${n} ${k} ${k}:${k}`)],
    ['lscpu --extended --json', `${table('{\n"cpus": [', jsonRow)}\n{"cpu": 8, "online": false}]}`],
  ])('finds the sockets and caches in %s', async (_, text) => {
    expect(await cpuLists(text, { poolBy: 'socket' })).toEqual(['0-1,4-5', '2-3,6-7']);
    expect(await cpuLists(text, { poolBy: 'cache' })).toEqual(['0,4', '1,5', '2,6', '3,7']);
  });

  test('keeps a cache that spans nodes in one pool', async () => {
    const machine = await buildMachine({ topology: listed(['0-1', '2-3'], ['0-3']), poolBy: 'cache' });
    expect(machine.pools).toEqual([{ size: 4, nodes: [0, 1], caches: [0], cpus: '0-3' }]);
    expect(machine.distance(0, 0)).toBe(1.5);
  });

  test('gives the cores that have no L3 a pool together', async () => {
    const text = 'CPU CORE L1d:L2:L3\n0 0 0:0:0\n1 1 1:1:0\n2 2 2:2\n3 3 3:2';
    expect(await cpuLists(text, { poolBy: 'cache' })).toEqual(['0-1', '2-3']);
  });

  test('takes the nearest nodes as the sockets that plain lscpu counts, and says so', async () => {
    const distances = [0, 1, 2, 3].map((a) =>
      [0, 1, 2, 3].map((b) => (a === b ? 10 : (a + b) % 2 ? 21 : 12)),
    );
    const nodes = [0, 1, 2, 3].map((id) => `NUMA node${id} CPU(s): ${2 * id}-${2 * id + 1}`).join('\n');
    const topology = save(`Thread(s) per core: 1\nSocket(s): 2\n${nodes}\n${numactlOf(distances)}`);
    const { pools, notes } = await buildMachine({ topology, poolBy: 'socket' });
    expect(pools.map(({ cpus }) => cpus)).toEqual(['0-1,4-5', '2-3,6-7']);
    expect(notes.join()).toContain('in each socket');
  });
});

describe('pools of given sizes', () => {
  test.each([
    [['0-7'], ['0,2,4,6', '1,3,5,7'], [4, 4], ['0,2,4,6', '1,3,5,7']],
    [['0-7'], ['0-3', '4-7'], [2, 4, 2], ['4-5', '0-3', '6-7']],
    [['0-7'], ['0-3', '4-7'], [3, 3, 1, 1], ['0-2', '4-6', '3', '7']],
    [['0-7'], ['0-2', '3-5', '6', '7'], [4, 4], ['0-2,6', '3-5,7']],
    [
      ['0-3', '4-7'],
      ['0-3', '4-7'],
      [2, 4, 2],
      ['4-5', '0-3', '6-7'],
    ],
  ])('on nodes %j with caches %j, sizes %j cut no cache needlessly', async (nodes, caches, pools, lists) => {
    expect(await cpuLists(listed(nodes, caches), { pools })).toEqual(lists);
  });

  test('use each processor once, whatever the sizes', async () => {
    const topology = listed(['0-9', '10-23'], ['0-3', '4-9', '10-12', '13-15', '16-23']);
    const cuts = fc.uniqueArray(fc.integer({ min: 1, max: 23 }), { maxLength: 8 });
    const property = fc.asyncProperty(cuts, async (inner) => {
      const ends = [...inner, 24].sort((a, b) => a - b);
      const pools = ends.map((end, index) => end - (ends[index - 1] ?? 0));
      const members = (await cpuLists(topology, { pools })).map((cpus) => parseCpuList(cpus));
      expect(members.map(({ length }) => length)).toEqual(pools);
      expect(new Set(members.flat()).size).toBe(24);
    });
    await fc.assert(property, { seed: 1 });
  });
});
