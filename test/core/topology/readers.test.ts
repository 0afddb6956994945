import { describe, expect, test } from 'vitest';
import { InputError } from '../../../dist/src/core/support/errors.js';
import { buildMachine } from '../../helpers/machine.js';
import { scratchFiles } from '../../helpers/scratch-files.js';
import { HWLOC_1, HWLOC_2, LSCPU, LSCPU_JSON, LSCPU_PARSE, NUMACTL, SAMPLES } from './samples.js';

const save = scratchFiles();
const read = (content, system = {}) => buildMachine({ topology: save(content), ...system });
const cpuLists = ({ pools }) => pools.map(({ cpus }) => cpus);

describe.each(Object.entries(SAMPLES))('%s', (name, text) => {
  const size = name === 'NUMACTL' ? 4 : 2;
  const pools = [
    { size, nodes: [0], cpus: '0-1,4-5' },
    { size, nodes: [1], cpus: '2-3,6-7' },
  ];

  test('gives a pool a node, and the distances that the format has', async () => {
    const machine = await read(text);
    expect(machine.pools).toMatchObject(pools);
    expect(machine.distance?.(0, 1)).toBe(name.startsWith('LSCPU') ? undefined : 2.1);
  });

  test('reads the same between shell prompts, indented, and saved on Windows', async () => {
    const pasted = `me@numa1:~$ describe\n${text.replace(/^/gm, '  ')}\nme@numa1:~$ \n`;
    const saved = Buffer.from(`\uFEFF${pasted.replaceAll('\n', '\r\n')}`, 'utf16le');
    expect((await read(saved)).pools).toMatchObject(pools);
  });
});

describe('cores', () => {
  test.each(['LSCPU', 'LSCPU_PARSE', 'LSCPU_EXTENDED', 'HWLOC_1', 'HWLOC_2'])(
    'keep their sibling CPUs together in %s',
    async (name) => {
      expect(cpuLists(await read(SAMPLES[name], { poolSize: 1 }))).toEqual(['0,4', '1,5', '2,6', '3,7']);
    },
  );

  test('give way to logical CPUs on request', async () => {
    const machine = await read(HWLOC_2, { processorUnit: 'logical-cpu', poolSize: 2 });
    expect(machine.processors).toBe(8);
    expect(cpuLists(machine)).toEqual(['0,4', '1,5', '2,6', '3,7']);
  });

  test('are replaced by logical CPUs, with a note, where the file has none', async () => {
    expect((await read(NUMACTL)).notes).toEqual([expect.stringContaining('each logical CPU')]);
  });

  test('come from lscpu, and distances from numactl, when a file holds both', async () => {
    for (const text of [
      `$ lscpu\n${LSCPU}$ numactl -H\n${NUMACTL}`,
      `${LSCPU_PARSE}$ numactl -H\n${NUMACTL}`,
    ]) {
      const machine = await read(text);
      expect([machine.processors, machine.distance(0, 1)]).toEqual([4, 2.1]);
    }
  });

  test('have adjacent CPUs on POWER, and the guess is noted', async () => {
    const machine = await read('Architecture: ppc64le\nCPU(s): 8\nThread(s) per core: 4', { poolSize: 1 });
    expect(cpuLists(machine)).toEqual(['0-3', '4-7']);
    expect(machine.notes.join()).toContain('usual numbering');
  });

  test.each([
    [
      'one kind of ARM core listed of two',
      'Architecture: aarch64\nCPU(s): 3\nThread(s) per core: 1\nCore(s) per socket: 2\nSocket(s): 1',
      ['0', '1', '2'],
    ],
    [
      'kinds that differ in threads',
      `CPU(s): 3\n${[1, 2].map((threads) => `Thread(s) per core: ${threads}\nCore(s) per cluster: 1\nCluster(s): 1\n`).join('')}`,
      ['0', '1-2'],
    ],
    [
      'numbers that restart in ARM clusters',
      '# CPU,Core,Cluster,Node\n0,0,0,\n1,1,0,\n2,0,0,\n3,1,0,',
      ['0', '1', '2', '3'],
    ],
    [
      'numbers that restart at another clock rate',
      'CPU SOCKET CORE MAXMHZ\n0 0 0 1800.0\n1 0 0 2400.0',
      ['0', '1'],
    ],
    [
      'virtual siblings with their own L1',
      'CPU CORE L1d:L2\n0 0 0:0\n1 0 1:0\n2 1 2:1\n3 1 3:1',
      ['0-1', '2-3'],
    ],
  ])('are told apart with %s', async (_, text, lists) => {
    expect(cpuLists(await read(text, { poolSize: 1 }))).toEqual(lists);
  });

  test.each([
    ['one sibling, by an old lscpu', '0-6', '7', 1, 2, ['0-1,4-5', '2-3,6'], ['0,4', '1,5', '2,6', '3']],
    ['one sibling, by a new lscpu', '0-6', '7', 2, 2, ['0-1,4-5', '2-3,6'], ['0,4', '1,5', '2,6', '3']],
    ['one adjacent sibling', '0-6', '7', 1, 2, ['0-3', '4-6'], ['0-1', '2-3', '4-5', '6']],
    ['a whole core', '0-2,4-6', '3,7', 2, 1, ['0-1,4-5', '2,6'], ['0,4', '1,5', '2,6']],
    ['every sibling', '0-3', '4-7', 1, 2, ['0-1', '2-3'], ['0', '1', '2', '3']],
    ['a core that has no sibling', '0-6', '7', 1, 3, ['0-3', '4-6'], [...'0123456']],
  ])('are counted right with %s offline', async (_, online, offline, threads, cores, nodes, lists) => {
    const text = `CPU(s): 8\nOn-line CPU(s) list: ${online}\nOff-line CPU(s) list: ${offline}
      Thread(s) per core: ${threads}\nCore(s) per socket: ${cores}\nSocket(s): 2
      NUMA node0 CPU(s): ${nodes[0]}\nNUMA node1 CPU(s): ${nodes[1]}`;
    expect(cpuLists(await read(text, { poolSize: 1 }))).toEqual(lists);
  });

  test('are counted right when only some have two threads', async () => {
    const hybrid = 'CPU(s): 6\nThread(s) per core: 2\nCore(s) per socket: 4\nSocket(s): 1';
    expect(cpuLists(await read(hybrid, { poolSize: 1 }))).toEqual(['0-1', '2-3', '4', '5']);
  });
});

describe('less usual files', () => {
  const memoryNode = '<object type="NUMANode" os_index="2" cpuset="0xf...f"/>';
  test.each([
    ['numactl quoted in a mail', NUMACTL.replace(/^/gm, '> ')],
    ['numactl with compressed lists', NUMACTL.replace('0 1 4 5', '0-1, 4-5 (4)')],
    ['numactl with a wrapped table', NUMACTL.replace('10  21', '10\n21')],
    ['lscpu in German', 'NUMA-Knoten: 2\nNUMA-Knoten0 CPU(s): 0,1,4,5\nNUMA-Knoten1 CPU(s): 2,3,6,7'],
    ['numactl with strides', NUMACTL.replace('0 1 4 5', '0-4:4,1-5:4')],
    ['lscpu with a wrapped list', LSCPU.replace('0,1,4,5', '0,1,\n     4,5')],
    [
      'hwloc with memory that is near every CPU',
      HWLOC_2.replace('<object type="Package">', `${memoryNode}$&`),
    ],
  ])('%s is read', async (_, text) => {
    expect(cpuLists(await read(text))).toEqual(['0-1,4-5', '2-3,6-7']);
  });

  test('hwloc 1 without nodes is one node', async () => {
    expect(cpuLists(await read(HWLOC_1.replaceAll('NUMANode', 'Socket')))).toEqual(['0-7']);
  });

  test('distances of zero are left out, with a note', async () => {
    const machine = await read(NUMACTL.replaceAll('21', '0'));
    expect(machine.distance).toBeUndefined();
    expect(machine.notes.join()).toContain('missing or zero');
  });
});

test.each([
  ['a missing node', NUMACTL.replace(/node 1 cpus.*\n/, ''), ':1: announces 2 nodes'],
  ['two machines', NUMACTL + NUMACTL, ':11: node 0 is described twice'],
  ['a shortened list', NUMACTL.replace('1 4', '...'), ':2: expected a CPU number, found "..."'],
  [
    'a short row of distances',
    NUMACTL.replace('21  10', '21'),
    ':9: the table of distances breaks off at node 1',
  ],
  ['a huge CPU range', LSCPU.replace('0,1,4,5', '0-99999999999'), ':8: CPU 99999999999 is past the limit'],
  ['a cut lscpu', LSCPU.replace(/NUMA node1.*/, ''), ':7: announces 2 NUMA nodes'],
  ['a bad row of lscpu', LSCPU_PARSE.replace('\n3,', '\nx,'), ':5: expected a CPU number'],
  ['cut XML', HWLOC_2.slice(0, 300), 'ends before </topology>'],
  ['an unclosed tag', HWLOC_2.replace('</distances2>', ''), 'broken XML'],
  ['a bad mask', HWLOC_2.replace('0x00000033', '0xzz'), ':4: "0xzz" is not a CPU mask'],
  ['a short matrix', HWLOC_2.replace('10 21 21', '10 21'), 'has 3 distances for 2 nodes'],
  ['a later XML format', HWLOC_2.replace('"2.0"', '"4.0"'), ':2: hwloc XML version "4.0"'],
  ['entities', `<!DOCTYPE t [<!ENTITY a "aa">]>\n${HWLOC_2}`, ':1: XML entity declarations'],
  ['deep nesting', `<topology>${'<a>'.repeat(50_000)}${'</a>'.repeat(50_000)}</topology>`, '100 levels deep'],
  ['too many bytes', Buffer.alloc(17 * 2 ** 20, 'a'), 'limit of 16 MiB'],
  ['cut JSON', LSCPU_JSON.slice(0, 200), ':1: the JSON of lscpu that starts here is broken'],
  ['masks', LSCPU.replace('list: 0-7', 'mask: ff'), ':3: these CPUs are given as masks'],
  ['cpuinfo', 'processor\t: 0\nvendor_id\t: GenuineIntel', ':1: this is /proc/cpuinfo'],
  ['latencies', 'Intel(R) Memory Latency Checker - v3.5', 'belongs in system.distances'],
  ['other content', 'Dear diary', ':1: not a machine description'],
])('a file with %s is refused with the place and the cause', async (_, content, message) => {
  const error = await read(content).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(message);
});
