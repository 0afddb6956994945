/** Divides nodes among pools so that each pool's nodes are near each other. */
import type { Portion } from './bin-packing.js';

type Distances = number[][];

/** Distances are decimal fractions, so equal sums can differ in their last bits. */
export const TOLERANCE = 1e-9;
/** A pass is quadratic in the nodes, and the first few find nearly all that there is to gain. */
const MAX_SWAP_PASSES = 8;

/**
 * Fills the pools in turn. Each starts where the last one stopped, or with the first free node, and grows by
 * the node nearest to those it has. The sizes of the pools must add up to those of the nodes.
 */
export function fillWithNearest(
  poolSizes: number[],
  nodeSizes: number[],
  distances?: Distances,
): Portion[][] {
  const free = [...nodeSizes];
  let node = 0;
  const pools = poolSizes.map((poolSize) => {
    const pool: Portion[] = [];
    let remoteness: Float64Array | undefined;
    for (let wanted = poolSize; wanted > 0; ) {
      const last = pool.at(-1);
      if (last && distances) {
        remoteness ??= new Float64Array(free.length);
        addRemoteness(remoteness, last.bin, last.size, distances);
        node = nearestFree(free, remoteness);
      } else if (free[node] === 0) {
        node = free.findIndex((size) => size > 0);
      }
      const size = Math.min(wanted, free[node]);
      pool.push({ bin: node, size });
      free[node] -= size;
      wanted -= size;
    }
    return pool;
  });
  if (distances) swapWhileNearer(pools, nodeSizes, distances);
  return pools;
}

/** A node's remoteness from a pool is the sum of its round trips to the pool's processors. */
function addRemoteness(remoteness: Float64Array, node: number, size: number, distances: Distances): void {
  for (let other = 0; other < remoteness.length; other++) {
    remoteness[other] += size * roundTrip(node, other, distances);
  }
}

function roundTrip(from: number, to: number, distances: Distances): number {
  return from === to ? 0 : distances[from][to] + distances[to][from];
}

function nearestFree(free: number[], remoteness: Float64Array): number {
  let nearest = free.findIndex((size) => size > 0);
  for (let node = nearest + 1; node < free.length; node++) {
    if (free[node] > 0 && remoteness[node] < remoteness[nearest] * (1 - TOLERANCE)) nearest = node;
  }
  return nearest;
}

/** The last pools get what the first ones left, however far apart. Trading whole, equal nodes mends that. */
function swapWhileNearer(pools: Portion[][], nodeSizes: number[], distances: Distances): void {
  const seats = pools
    .filter((pool) => pool.length > 1)
    .flatMap((pool) => {
      const remoteness = new Float64Array(nodeSizes.length);
      for (const { bin, size } of pool) addRemoteness(remoteness, bin, size, distances);
      return pool
        .filter(({ bin, size }) => size === nodeSizes[bin])
        .map((portion) => ({ portion, remoteness }));
    });
  for (let pass = 0, swapped = true; swapped && pass < MAX_SWAP_PASSES; pass++) {
    swapped = false;
    for (const [index, seat] of seats.entries()) {
      for (const other of seats.slice(index + 1)) swapped = swapIfNearer(seat, other, distances) || swapped;
    }
  }
}

/** A whole node's place in a pool, with every node's remoteness from that pool. */
interface Seat {
  portion: Portion;
  remoteness: Float64Array;
}

function swapIfNearer(first: Seat, second: Seat, distances: Distances): boolean {
  const { bin: a, size } = first.portion;
  const b = second.portion.bin;
  if (first.remoteness === second.remoteness || second.portion.size !== size) return false;
  const before = first.remoteness[a] + second.remoteness[b];
  const after = first.remoteness[b] + second.remoteness[a] - 2 * size * roundTrip(a, b, distances);
  if (after >= before * (1 - TOLERANCE)) return false;
  reseat(first, b, distances);
  reseat(second, a, distances);
  return true;
}

function reseat({ portion, remoteness }: Seat, node: number, distances: Distances): void {
  addRemoteness(remoteness, portion.bin, -portion.size, distances);
  addRemoteness(remoteness, node, portion.size, distances);
  portion.bin = node;
}
