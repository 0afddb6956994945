import { existsSync, readdirSync } from 'node:fs';
import { totalmem } from 'node:os';
import { sum } from '../../core/support/sum.js';
import { contentOf, describeHost } from '../../shell/host.js';

/** A node whose memory this process may use. */
export interface MemoryNode {
  id: number;
  /** Without the huge pages that are set aside, which no ordinary program can use. */
  bytes: number;
  hasCpus: boolean;
  /** From each node of the host, by its number. */
  distanceFrom: Map<number, number | undefined>;
}

export function memoryNodes(): MemoryNode[] {
  const { numaNodes: nodes = [] } = describeHost();
  return nodes.flatMap(({ id, cpus, memory }, index) => {
    if (memory === false) return [];
    return {
      id,
      bytes:
        bytesOfNode(`/sys/devices/system/node/node${id}`) ??
        Math.floor((totalmem() - hugePageBytes('/sys/kernel/mm')) / nodes.length),
      hasCpus: cpus !== undefined,
      distanceFrom: new Map(nodes.map((other) => [other.id, other.distances?.[index]])),
    };
  });
}

/** Undefined if the kernel does not describe its nodes. */
export function bytesOfNode(folder: string): number | undefined {
  const kibibytes = /MemTotal: *(\d+)/.exec(contentOf(`${folder}/meminfo`) ?? '')?.[1];
  return kibibytes ? Math.max(0, 1024 * Number(kibibytes) - hugePageBytes(folder)) : undefined;
}

/** `meminfo` counts only pages of the default size, but each size has a folder, such as `hugepages-2048kB`. */
function hugePageBytes(parent: string): number {
  const folder = `${parent}/hugepages`;
  const bytesOf = (size: string): number =>
    1024 * Number(size.replace(/\D/g, '')) * Number(contentOf(`${folder}/${size}/nr_hugepages`) ?? 0);
  return existsSync(folder) ? sum(readdirSync(folder).map(bytesOf)) : 0;
}
