/** Describes the computer that numapool runs on, from Linux's sysfs and procfs. */
import { readdirSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import type { InlineTopologySettings, ListedNode } from '../core/schema/system.js';
import { codeOf } from '../core/support/errors.js';
import { formatCpuList, parseCpuList } from '../core/topology/cpu-list.js';

const LOCAL_DISTANCE = 10;

/** `root` is the folder that holds `sys` and `proc`. */
export function describeHost(root = '/'): InlineTopologySettings {
  const system = join(root, 'sys/devices/system');
  const status = contentOf(join(root, 'proc/self/status')) ?? '';
  const allowed = statusList(status, 'Cpus_allowed_list');
  const online = listIn(join(system, 'cpu/online'));
  if (!online?.length) return withoutSysfs(allowed);

  const groupsBy = (siblingsOf: (cpuFolder: string) => number[] | undefined): string[] | undefined =>
    groupsOf(online, (cpu) => siblingsOf(join(system, `cpu/cpu${cpu}`)));
  const usable = online.filter((cpu) => allowed?.has(cpu) ?? true);
  const nodes = readNodes(join(system, 'node'), new Set(online), statusList(status, 'Mems_allowed_list'));
  return {
    kind: 'listed',
    numaNodes: nodes.some(({ cpus }) => cpus) ? nodes : [onlyNode(online)],
    sockets: groupsBy((folder) => listIn(join(folder, 'topology/core_siblings_list'))),
    caches: groupsBy(sharersOfL3),
    cores: groupsBy((folder) => listIn(join(folder, 'topology/thread_siblings_list'))),
    allowedCpus: usable.length < online.length ? formatCpuList(usable) : undefined,
  };
}

function withoutSysfs(allowed: Set<number> | undefined): InlineTopologySettings {
  const cpus = [...(allowed ?? Array(availableParallelism()).keys())];
  return {
    kind: 'listed',
    numaNodes: [onlyNode(cpus)],
    cores: cpus.map(String),
    note:
      'Only Linux with sysfs tells its nodes, cores and caches, so this computer is taken as one node ' +
      'with a processor for each logical CPU.',
  };
}

function onlyNode(cpus: number[]): ListedNode {
  return { id: 0, cpus: formatCpuList(cpus), distances: [LOCAL_DISTANCE] };
}

/** None under a kernel that was built without NUMA. */
function readNodes(
  folder: string,
  online: Set<number>,
  allowedMemory: Set<number> | undefined,
): ListedNode[] {
  const ids = numberedEntries(folder, 'node');
  const withMemory = listIn(join(folder, 'has_memory')) ?? ids;
  // A row has a distance for each online node, in the order of their numbers.
  const rows = ids.map((id) =>
    contentOf(join(folder, `node${id}/distance`))
      ?.match(/\d+/g)
      ?.map(Number),
  );
  const hasDistances = rows.every((row) => row?.length === ids.length);
  return ids.map((id, index) => {
    const cpus = (listIn(join(folder, `node${id}/cpulist`)) ?? []).filter((cpu) => online.has(cpu));
    const hasMemory = withMemory.includes(id) && (allowedMemory?.has(id) ?? true);
    return {
      id,
      ...(cpus.length > 0 && { cpus: formatCpuList(cpus) }),
      ...(hasDistances && { distances: rows[index] }),
      ...(!hasMemory && { memory: false }),
    };
  });
}

/** The number of a cache's folder says nothing of its level. */
function sharersOfL3(cpuFolder: string): number[] | undefined {
  const folder = numberedEntries(join(cpuFolder, 'cache'), 'index')
    .map((index) => join(cpuFolder, `cache/index${index}`))
    .find((cache) => contentOf(join(cache, 'level'))?.trim() === '3');
  return folder ? listIn(join(folder, 'shared_cpu_list')) : undefined;
}

/** Asks only the first CPU of each group, since a large machine has thousands of these files. */
function groupsOf(cpus: number[], siblingsOf: (cpu: number) => number[] | undefined): string[] | undefined {
  const unclaimed = new Set(cpus);
  const groups: string[] = [];
  for (const cpu of unclaimed) {
    const group = siblingsOf(cpu)?.filter((sibling) => unclaimed.delete(sibling));
    if (group?.length) groups.push(formatCpuList(group));
  }
  return groups.length > 0 ? groups : undefined;
}

function statusList(status: string, label: string): Set<number> | undefined {
  const list = new RegExp(`^${label}:[ \t]*(\\S+)`, 'm').exec(status)?.[1];
  return list ? new Set(parseCpuList(list, '/proc/self/status')) : undefined;
}

function listIn(file: string): number[] | undefined {
  const list = contentOf(file);
  return list === undefined ? undefined : parseCpuList(list, file);
}

/** Containers and small kernels hide any of these files, and each has a fallback. */
export function contentOf(file: string): string | undefined {
  try {
    return readFileSync(file, 'utf8');
  } catch (error) {
    // A want of descriptors must not pass for a limit that is not set.
    if (codeOf(error) === 'EMFILE') throw error;
    return undefined;
  }
}

/** The numbers of entries such as `node0` and `node8`, in rising order. */
function numberedEntries(folder: string, prefix: string): number[] {
  try {
    const pattern = new RegExp(`^${prefix}(\\d+)$`);
    const numbers = readdirSync(folder).flatMap((name) => pattern.exec(name)?.[1] ?? []);
    return numbers.map(Number).sort((a, b) => a - b);
  } catch {
    return [];
  }
}
