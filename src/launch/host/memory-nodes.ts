import { totalmem } from 'node:os';
import { contentOf, describeHost } from '../../shell/host.js';

/** A node whose memory this process may use. */
export interface MemoryNode {
  id: number;
  bytes: number;
  hasCpus: boolean;
  /** From each node of the host, by its number. */
  distanceFrom: Map<number, number | undefined>;
}

export function memoryNodes(): MemoryNode[] {
  const { numaNodes: nodes = [] } = describeHost();
  return nodes.flatMap(({ id, cpus, memory }, index) => {
    if (memory === false) return [];
    const meminfo = contentOf(`/sys/devices/system/node/node${id}/meminfo`) ?? '';
    const kibibytes = /MemTotal: *(\d+)/.exec(meminfo)?.[1];
    return {
      id,
      bytes: kibibytes ? 1024 * Number(kibibytes) : Math.floor(totalmem() / nodes.length),
      hasCpus: cpus !== undefined,
      distanceFrom: new Map(nodes.map((other) => [other.id, other.distances?.[index]])),
    };
  });
}
