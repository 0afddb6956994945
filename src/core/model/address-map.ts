import type { Address, Links } from '../kernel/logical-process.js';
import type { ModelParameters } from './parameters.js';

/** Consecutive numbers or addresses. */
export interface Range {
  first: number;
  count: number;
}

/**
 * Who has which address, and who is linked to whom. The order is the order within an instant: the pools, whose
 * addresses are their numbers, then the source of arrivals, the root if there is one, and the coordinators.
 */
export class AddressMap implements Links {
  readonly arrivals: Address;
  /** -1 unless the structure is a tree. */
  readonly root: Address;
  readonly firstCoordinator: Address;
  private readonly poolLatency: number;
  private readonly rootLatency: number;

  constructor(
    readonly pools: number,
    private readonly parameters: ModelParameters,
  ) {
    const { root, latencyTicks } = parameters;
    this.arrivals = pools;
    this.root = root ? pools + 1 : -1;
    this.firstCoordinator = pools + (root ? 2 : 1);
    this.poolLatency = latencyTicks;
    this.rootLatency = root?.latencyTicks ?? 0;
  }

  isPool(address: Address): boolean {
    return address < this.pools;
  }

  latency(from: Address, to: Address): number {
    if (this.isPool(from) || this.isPool(to)) return this.poolLatency;
    return from === this.arrivals ? 0 : this.rootLatency;
  }

  /** The pools that a coordinator may use, by its number. */
  poolsOf(coordinator: number): Range {
    const { structure, coordinators } = this.parameters;
    if (structure === 'shared') return { first: 0, count: this.pools };
    const count = this.pools / coordinators;
    return { first: coordinator * count, count };
  }

  /** The addresses of the coordinators that may use a pool. */
  coordinatorsOf(pool: number): Range {
    const { structure, coordinators } = this.parameters;
    if (structure === 'shared') return { first: this.firstCoordinator, count: coordinators };
    return { first: this.firstCoordinator + Math.floor((pool * coordinators) / this.pools), count: 1 };
  }
}
