import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { bindingOf } from '../../dist/src/launch/binding.js';
import { Cgroup } from '../../dist/src/launch/host/cgroup.js';
import { bytesOfNode } from '../../dist/src/launch/host/memory-nodes.js';
import { OomKills } from '../../dist/src/launch/host/oom-kills.js';
import { scratchFolders } from '../helpers/scratch-files.js';

const newFolder = scratchFolders();

function rootWith(files) {
  const root = newFolder();
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), `${text}\n`);
  }
  return root;
}

test('the tightest limits of a version 2 cgroup and its ancestors hold', () => {
  const root = rootWith({
    'proc/self/cgroup': '0::/job/step',
    'proc/self/mountinfo': '30 23 0:26 / /c\\040g rw shared:4 - cgroup2 cgroup2 rw',
    'c g/job/cpu.max': '250000 100000',
    'c g/job/memory.max': '4096',
    'c g/job/memory.events': 'oom 1\noom_kill 0',
    'c g/job/step/cpu.max': 'max 100000',
    'c g/job/step/memory.max': 'max',
  });
  expect(new Cgroup(root)).toMatchObject({
    mostThreads: 2,
    memoryLimit: 4096,
    oomCounterFile: join(root, 'c g/job/memory.events'),
  });
});

test("a container's own part of a version 1 tree is read, and half a CPU allows one thread", () => {
  const root = rootWith({
    'proc/self/cgroup': '5:cpuset:/\n4:memory:/docker/a\n3:cpu,cpuacct:/docker/a\n0::/',
    'proc/self/mountinfo': [
      '32 30 0:29 / /set rw - cgroup cgroup rw,cpuset',
      '33 30 0:30 /docker/a /cpu rw - cgroup cgroup rw,cpu,cpuacct',
      '34 30 0:31 /docker/a /memory rw - cgroup cgroup rw,memory',
    ].join('\n'),
    'cpu/cpu.cfs_quota_us': '50000',
    'cpu/cpu.cfs_period_us': '100000',
    'memory/memory.limit_in_bytes': '8192',
  });
  expect(new Cgroup(root)).toMatchObject({ mostThreads: 1, memoryLimit: 8192 });
});

test('without cgroups there are no limits', () => {
  expect(new Cgroup(rootWith({}))).toMatchObject({ mostThreads: Infinity, memoryLimit: Infinity });
});

test("huge pages of every size are taken from a node's memory", () => {
  const meminfo = 'Node 0 MemTotal:        8388608 kB\nNode 0 HugePages_Total:  1024';
  const pages = {
    'hugepages/hugepages-2048kB/nr_hugepages': 1024,
    'hugepages/hugepages-1048576kB/nr_hugepages': 5,
  };
  expect(bytesOfNode(rootWith({ meminfo, ...pages }))).toBe(2 ** 30);
  expect(bytesOfNode(rootWith({ meminfo }))).toBe(8 * 2 ** 30);
});

test('a kill for want of memory explains one killed job, and only one that was running', () => {
  const kills = new OomKills(join(rootWith({ events: 'oom 9\noom_kill 5' }), 'events'));
  const ends = [
    [137, 5],
    [0, 4],
    [1, 4],
    [137, 4],
    [137, 4],
  ];
  expect(ends.map((end) => kills.victimOf(...end) ?? '')).toEqual(['', '', 'some process', 'job', '']);
});

test.each([
  [[0], [], [0]],
  [[0], [2], [0, 2]],
  [[0, 1], [], []],
  [[3], [], []],
])('processors on nodes %j, with memory reserved on %j, prefer %j', (held, reserved, nodes) => {
  const memoryNodes = [0, 1, 2].map((id) => ({ id, hasCpus: id < 2 }));
  const processors = held.map((node) => ({ node, cpus: [node] }));
  expect(bindingOf(processors, memoryNodes, reserved).nodes).toEqual(nodes);
});
