/** Chooses the processors of pools whose sizes are given. */

import { groupBy } from '../structures/group-by.js';
import { sum } from '../support/sum.js';
import { type Portion, packPools } from './bin-packing.js';
import type { ComputeNodes } from './compute-nodes.js';
import type { Grouping, Processor } from './machine.js';
import { fillWithNearest, TOLERANCE } from './nearest.js';
import { distanceIn, distanceRowsOf } from './pool-distances.js';

const INSIDE_A_NODE: Grouping[] = ['socket', 'cache'];

export function fillPools(sizes: number[], machine: ComputeNodes): Processor[][] {
  const { nodes, distances } = machine;
  const nodeSizes = nodes.map(({ length }) => length);
  const nearest = takePortions(fillWithNearest(sizes, nodeSizes, distances), nodes, INSIDE_A_NODE);
  if (nodes[0][0].cache === undefined) return nearest;

  // Filling pools in turn can cut caches that another order leaves whole, as sizes 2, 4, 2 do to two nodes of 4.
  const packed = takePortions(packPools(sizes, nodeSizes), nodes, INSIDE_A_NODE);
  const isBetter =
    cachePieces(packed) < cachePieces(nearest) &&
    distanceWithin(packed, machine) <= distanceWithin(nearest, machine) * (1 + TOLERANCE);
  return isBetter ? packed : nearest;
}

function cachePieces(pools: Processor[][]): number {
  return sum(pools.map((pool) => new Set(pool.map(({ cache }) => cache)).size));
}

function distanceWithin(pools: Processor[][], machine: ComputeNodes): number {
  const distance = distanceIn(distanceRowsOf(pools, machine));
  return sum(pools.map(({ length }, pool) => length * (distance?.(pool, pool) ?? 1)));
}

/** Cuts each bin into the portions that pools take from it, and gives each pool its own. */
function takePortions(pools: Portion[][], bins: Processor[][], levels: Grouping[]): Processor[][] {
  const partOf = new Map<Portion, Processor[]>();
  for (const portions of groupBy(pools.flat(), ({ bin }) => bin)) {
    const sizes = portions.map(({ size }) => size);
    const parts = cut(bins[portions[0].bin], sizes, levels);
    for (const [index, portion] of portions.entries()) partOf.set(portion, parts[index]);
  }
  return pools.map((pool) => pool.flatMap((portion) => partOf.get(portion) ?? []));
}

/** Cuts along the borders of the first level where it can, and inside those along the next. */
function cut(processors: Processor[], sizes: number[], [level, ...lower]: Grouping[]): Processor[][] {
  if (!level) {
    const rest = [...processors];
    return sizes.map((size) => rest.splice(0, size));
  }
  const bins = groupBy(processors, (processor) => processor[level]);
  if (bins.length === 1) return cut(processors, sizes, lower);
  const binSizes = bins.map(({ length }) => length);
  return takePortions(packPools(sizes, binSizes), bins, lower);
}
