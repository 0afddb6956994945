import { expect, test } from 'vitest';
import { InputError } from '../../../dist/src/core/support/errors.js';
import { distanceTable } from '../../../dist/src/core/topology/pool-distances.js';
import { planOfData } from '../../../dist/src/shell/scenarios.js';
import { buildMachine } from '../../helpers/machine.js';
import { scratchFiles } from '../../helpers/scratch-files.js';
import { BANDWIDTHS, LSCPU, listed, MATRIX, MLC, NUMACTL } from './samples.js';

const save = scratchFiles();
const topology = save(NUMACTL);
const measured = (text, system) => buildMachine({ topology, distances: save(text), ...system });

const DISTANCES = [
  [1, 1.5],
  [1.8, 1],
];

test.each([
  ['a whole run', MLC],
  ['the table alone', MATRIX],
  ['a table of sockets', MLC.replace('Numa node\nNuma node', 'Memory node\nSocket')],
  ['a table of memory nodes', MLC.replaceAll('Numa node', 'Memory node')],
  ['memory without CPUs', 'Numa node 0 1 2\n0 80 120 250\n1 180 100 -\n2 - - -'],
  ['a paste', `me@box:~$ sudo ./mlc\n${MLC.replace(/^/gm, '>   ')}me@box:~$`],
  ['decimal commas', MLC.replaceAll('.0', ',0')],
  ['a run after numactl and bandwidths', NUMACTL + BANDWIDTHS + MLC],
  ['a run that is cut off later', MLC.slice(0, MLC.indexOf('3000'))],
  ['a run before one that is cut off', MLC + MLC.slice(0, MLC.indexOf('100.0'))],
])('%s replaces the distances', async (_, text) => {
  expect(distanceTable(await measured(text))).toEqual(DISTANCES);
});

test('of several runs the last is used, with a note', async () => {
  const machine = await measured(MLC.replace('120.0', '160.0') + MLC);
  expect(distanceTable(machine)).toEqual(DISTANCES);
  expect(machine.notes.join()).toContain('Of 2 latency tables');
});

test('a description without distances gets them', async () => {
  const machine = await measured(MLC, { topology: save(LSCPU) });
  expect([distanceTable(machine), machine.notes]).toEqual([DISTANCES, []]);
});

test("the whole machine's table fits when only a part of it is allowed", async () => {
  const part = { ...listed(['0-1', '2-3']), allowedCpus: '2' };
  expect(distanceTable(await measured(MLC, { topology: part }))).toEqual([[1]]);
});

test('sockets are counted from 0 where nodes are not', async () => {
  const sparse = save('node 0 cpus: 0\nnode 8 cpus: 1');
  const sockets = MATRIX.replaceAll('Numa node', 'Socket');
  expect(distanceTable(await measured(sockets, { topology: sparse }))).toEqual(DISTANCES);
  await expect(measured(MATRIX, { topology: sparse })).rejects.toThrow('nodes with CPUs are 0,8');
});

test.each([
  [
    'another machine',
    'Numa node 0\n0 80.0',
    ':1: this table has latencies from 1 node, but the machine has 2',
  ],
  ['only bandwidths', BANDWIDTHS, 'no table of idle latencies'],
  ['untitled bandwidths', 'Numa node 0 1\n0 60758.6 30587.2\n1 30602.6 61562.1', 'found "60758.6"'],
  ['a short row', MATRIX.replace('100.0', ''), ':4: this row has 1 latency under 2 columns'],
  ['a cut number', MATRIX.replace('100.0', '10'), 'is the table cut off?'],
  ['a node without memory', MATRIX.replace('120.0', '-'), ':3: no latency to node 1'],
])('a file with %s is refused', async (_, text, message) => {
  const error = await measured(text).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(message);
});

test('no table is made for thousands of pools', async () => {
  const large = { kind: 'switch', nodes: 2, processorsPerNode: 1024 };
  expect(distanceTable(await buildMachine({ topology: large, poolSize: 1 }))).toBeUndefined();
});

test.each([
  ['a whole run', MLC, {}, 8],
  ['the last of two runs', MLC + MLC.replaceAll('4000.0', '5000.5'), {}, 10.001],
  ['the nodes that are allowed', MLC, { topology: { ...listed(['0-1', '2-3']), allowedCpus: '2' } }, 4],
])('the bandwidth is that of %s', async (_, text, system, bandwidth) => {
  expect((await measured(text, system)).bandwidth).toBe(bandwidth);
});

test.each([
  ['a cut number', MATRIX + BANDWIDTHS.slice(0, -4)],
  ['a missing row', MLC.slice(0, MLC.indexOf('1 3000'))],
  ['a word', MLC.replace('4000.0', 'n/a')],
])('bandwidths with %s are left out, with a note', async (_, text) => {
  const { bandwidth, notes } = await measured(text);
  expect([bandwidth, notes.join()]).toEqual([undefined, expect.stringContaining('are not used')]);
});

test.each([
  ['is the default where jobs draw on it', {}, 2, 8],
  ['gives way to the key', { bandwidth: 5 }, 2, 5],
  ['stays out of any other scenario', {}, undefined, undefined],
])('the measured bandwidth %s', async (_, system, bandwidth, expected) => {
  const { scenario, warnings } = await planOfData({
    system: { topology, distances: save(MLC), ...system },
    workload: { bandwidth },
    policy: { inPool: 'fluid' },
  });
  expect(scenario.system.bandwidth).toBe(expected);
  expect(warnings.map(({ code }) => code)).not.toContain('ignored-key');
});
