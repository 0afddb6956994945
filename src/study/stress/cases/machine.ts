import type { Dice, Section } from './dice.js';
import { type Has, MOVERS } from './features.js';

export interface DrawnMachine {
  system: Section<'system'>;
  /** The size of each pool. */
  sizes: number[];
}

export function drawMachine(dice: Dice, has: Has): DrawnMachine {
  if (has('topology')) return drawTopology(dice);
  const pools = drawPoolCount(dice, has);
  // Lookahead works in another way in a pool of more than 128.
  const poolSize = has('large pools') ? dice.pick(64, 130, 130, 200) : dice.pick(1, 1, 2, 3, 4, 8);
  if (!has('unequal pools'))
    return { system: { processors: pools * poolSize, poolSize }, sizes: Array(pools).fill(poolSize) };
  const sizes = Array.from({ length: pools }, () => dice.between(1, Math.max(8, poolSize)));
  sizes[dice.between(0, pools - 1)] = poolSize;
  return { system: { pools: sizes }, sizes };
}

function drawPoolCount(dice: Dice, has: Has): number {
  // From 32 pools on, the inline engine asks for loads where coordination is free.
  if (has('many pools')) return dice.pick(32, 33, 40);
  // Threads need a pool to move to, and groups need a pool each.
  const fewest = has(...MOVERS, 'partitioned coordinators', 'tree', 'unequal pools') ? 2 : 1;
  if (has('large pools')) return dice.pick(fewest, 2, 2, 3, 3, 4);
  // Ten can be cut into five groups.
  return dice.chance(0.1) ? 10 : dice.between(fewest, 6);
}

/** A machine with distances, whose pools are single nodes or whole rows of them. */
function drawTopology(dice: Dice): DrawnMachine {
  const [rows, columns, processorsPerNode] = [dice.between(2, 3), dice.between(2, 3), dice.between(1, 3)];
  const shape = dice.pick(
    { kind: 'hierarchy', branches: [rows, columns] },
    { kind: 'shared-caches', branches: [rows, columns] },
    { kind: 'bus-grid', rows, columns },
    { kind: 'network', rows, columns, areaRows: 1, areaColumns: columns, wrap: dice.chance(0.5) },
    { kind: 'switch', nodes: rows * columns },
  );
  const nodesPerPool = dice.pick(1, columns);
  return {
    system: { topology: { ...shape, processorsPerNode }, nodesPerPool },
    sizes: Array((rows * columns) / nodesPerPool).fill(nodesPerPool * processorsPerNode),
  };
}
