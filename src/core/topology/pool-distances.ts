import { groupBy } from '../structures/group-by.js';
import type { Portion } from './bin-packing.js';
import type { ComputeNodes } from './compute-nodes.js';
import type { Machine, Processor } from './machine.js';

/** A table of more pools than this would have over a million entries. */
const MAX_TABLED_POOLS = 1024;

/** Pools that lie within the same node share a row, so there are a few rows a node however many pools there are. */
export function distanceRowsOf(
  pools: Processor[][],
  { nodes, distances }: ComputeNodes,
): Machine['distanceRows'] {
  if (!distances) return undefined;
  const positions = new Map(nodes.map(([{ node }], position) => [node, position]));
  const distinct: Portion[][] = [];
  const rowOfNode = new Map<number, number>();
  const rowOfPool = Int32Array.from(pools, (pool) => {
    const portions = groupBy(pool, ({ node }) => node).map((part) => ({
      bin: positions.get(part[0].node) as number,
      size: part.length,
    }));
    if (portions.length > 1) return distinct.push(portions) - 1;
    const row = rowOfNode.get(pool[0].node) ?? distinct.push(portions) - 1;
    rowOfNode.set(pool[0].node, row);
    return row;
  });
  const table = distinct.map((from) => {
    const toNode = distances.map((_, to) => meanOver(from, (node) => distances[node][to]));
    return new Float64Array(distinct.map((to) => meanOver(to, (node) => toNode[node])));
  });
  return { rowOfPool, table };
}

/** Looks up the mean distance between the processors of two pools. */
export function distanceIn(rows: Machine['distanceRows']): Machine['distance'] {
  if (!rows) return undefined;
  const { rowOfPool, table } = rows;
  return (fromPool, toPool) => table[rowOfPool[fromPool]][rowOfPool[toPool]];
}

/** Weighting each term, and not dividing at the end, leaves the distance of a single node exact. */
function meanOver(pool: Portion[], valueOfNode: (node: number) => number): number {
  const processors = pool.reduce((sum, { size }) => sum + size, 0);
  return pool.reduce((mean, { bin, size }) => mean + (size / processors) * valueOfNode(bin), 0);
}

/** The distance from each pool to each, for people and scripts. Nothing if there are none, or too many. */
export function distanceTable({ pools, distance }: Machine): number[][] | undefined {
  if (!distance || pools.length > MAX_TABLED_POOLS) return undefined;
  return pools.map((_, from) => pools.map((_, to) => Number(distance(from, to).toPrecision(12))));
}
