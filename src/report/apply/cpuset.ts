import { formatCpuList } from '../../core/topology/cpu-list.js';
import type { Machine } from '../../core/topology/machine.js';
import { withCpuLists } from '../../study/tune/layouts.js';

/** A pool as Linux is told of it. Both lists are in the form `0-3,8`. */
export interface Cpuset {
  cpus: string;
  /** Empty where the nodes are not known or have no memory. The pool may then use all memory. */
  memoryNodes: string;
}

export function cpusetsOf({ pools, nodesWithoutMemory = [] }: Machine): Cpuset[] {
  return withCpuLists(pools).map(({ cpus, nodes = [] }) => ({
    cpus,
    memoryNodes: formatCpuList(nodes.filter((node) => !nodesWithoutMemory.includes(node))),
  }));
}
