import type { Machine } from './machine.js';
import type { Portion } from './nearest.js';

/**
 * Looks up the mean distance between the processors of two pools. Pools that lie within the same node share
 * a row of the table, so it has at most two rows a node however many pools there are.
 */
export function poolDistances(pools: Portion[][], nodeDistances: number[][]): Machine['distance'] {
  const distinct: Portion[][] = [];
  const rowOfNode = new Map<number, number>();
  const rowOfPool = Int32Array.from(pools, (pool) => {
    if (pool.length > 1) return distinct.push(pool) - 1;
    const row = rowOfNode.get(pool[0].node) ?? distinct.push(pool) - 1;
    rowOfNode.set(pool[0].node, row);
    return row;
  });
  const table = distinct.map((from) => {
    const toNode = nodeDistances.map((_, to) => meanOver(from, (node) => nodeDistances[node][to]));
    return new Float64Array(distinct.map((to) => meanOver(to, (node) => toNode[node])));
  });
  return (fromPool, toPool) => table[rowOfPool[fromPool]][rowOfPool[toPool]];
}

/** Weighting each term, and not dividing at the end, leaves the distance of a single node exact. */
function meanOver(pool: Portion[], valueOfNode: (node: number) => number): number {
  const processors = pool.reduce((sum, { size }) => sum + size, 0);
  return pool.reduce((mean, { node, size }) => mean + (size / processors) * valueOfNode(node), 0);
}
