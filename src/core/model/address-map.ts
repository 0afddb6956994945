import type { Address } from '../kernel/logical-process.js';
import { threadDraw } from '../kernel/random.js';
import type { Links } from '../network/network.js';
import type { ActorAddress } from '../placement/policy.js';
import { type ActorOutage, type ModelParameters, outagesByActor } from './parameters.js';

/** Consecutive numbers or addresses. */
export interface Range {
  first: number;
  count: number;
}

/** Some of the actors, by their numbers. The pools are `step` apart. */
export interface ActorSet {
  pools: Range & { step: number };
  coordinators: Range;
  hasRoot: boolean;
}

export function numbersIn({ first, count, step = 1 }: Range & { step?: number }): number[] {
  return Array.from({ length: count }, (_, index) => first + index * step);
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
  /** How many addresses there are. */
  readonly size: number;
  /** No message between a pool and a coordinator, or between two coordinators, takes fewer ticks than this. */
  readonly leastCommandLatency: number;
  /** The same between the root and a coordinator; Infinity if there is no root. */
  readonly leastRootLatency: number;
  private readonly leastPoolLatency: number;

  constructor(
    readonly pools: number,
    private readonly parameters: ModelParameters,
  ) {
    const { root, coordinators, latencyTicks } = parameters;
    this.arrivals = pools;
    this.root = root ? pools + 1 : -1;
    this.firstCoordinator = pools + (root ? 2 : 1);
    this.size = this.firstCoordinator + coordinators;
    this.leastCommandLatency = latencyTicks;
    this.leastPoolLatency = parameters.poolLatencyTicks;
    this.leastRootLatency = root?.latencyTicks ?? Infinity;
  }

  /** Whether pools and coordinators answer each other within an instant. */
  get isInstant(): boolean {
    return this.leastCommandLatency === 0;
  }

  get everyone(): ActorSet {
    return {
      pools: { first: 0, count: this.pools, step: 1 },
      coordinators: { first: 0, count: this.parameters.coordinators },
      hasRoot: this.root >= 0,
    };
  }

  isPool(address: Address): boolean {
    return address < this.pools;
  }

  /** Each actor's cuts or pauses, by its address. */
  byAddress(outages: readonly ActorOutage[]): Map<Address, ActorOutage[]> {
    const addressOf = ({ actor, number }: ActorOutage): Address =>
      (actor === 'pool' ? 0 : this.firstCoordinator) + number;
    return new Map(outagesByActor(outages).map((own) => [addressOf(own[0]), own]));
  }

  /** The root is coordinator -1. */
  nameOf(address: Address): ActorAddress {
    return this.isPool(address) ? { pool: address } : { coordinator: address - this.firstCoordinator };
  }

  addressesOf({ pools, coordinators, hasRoot }: ActorSet): Address[] {
    const first = this.firstCoordinator + coordinators.first;
    return [...numbersIn(pools), ...(hasRoot ? [this.root] : []), ...numbersIn({ ...coordinators, first })];
  }

  latency(from: Address, to: Address): number {
    if (from === this.arrivals) return 0;
    const least = this.leastLatencyOf(from, to);
    const { linkSpreadTicks } = this.parameters;
    return linkSpreadTicks === 0 ? least : least + Math.floor(linkSpreadTicks * threadDraw(from, to, 0, 0));
  }

  /** The least latency of any link between two sets of actors, either way. Infinity if there is no link. */
  leastLatency(one: ActorSet, other: ActorSet): number {
    return Math.min(
      this.leastLatencyDown(one, other),
      this.leastLatencyDown(other, one),
      this.leastProtocolLatency(one, other),
    );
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

  private leastLatencyOf(from: Address, to: Address): number {
    if (from === this.root || to === this.root) return this.leastRootLatency;
    return this.isPool(from) && this.isPool(to) ? this.leastPoolLatency : this.leastCommandLatency;
  }

  /** A handler may send to any pool or coordinator. */
  private leastProtocolLatency(one: ActorSet, other: ActorSet): number {
    const { inPools, inCoordinators } = this.parameters.protocol;
    const reachesCoordinator = (from: ActorSet, to: ActorSet): boolean =>
      from.pools.count + from.coordinators.count > 0 && to.coordinators.count > 0;
    const hasCommandLink = reachesCoordinator(one, other) || reachesCoordinator(other, one);
    return Math.min(
      inPools && one.pools.count > 0 && other.pools.count > 0 ? this.leastPoolLatency : Infinity,
      (inPools || inCoordinators) && hasCommandLink ? this.leastCommandLatency : Infinity,
    );
  }

  /** Of the links from the root to coordinators, and from coordinators to their pools. */
  private leastLatencyDown(from: ActorSet, to: ActorSet): number {
    return Math.min(
      from.hasRoot && to.coordinators.count > 0 ? this.leastRootLatency : Infinity,
      this.mayUseAny(from.coordinators, to.pools) ? this.leastCommandLatency : Infinity,
    );
  }

  private mayUseAny(coordinators: Range, pools: ActorSet['pools']): boolean {
    if (coordinators.count === 0 || pools.count === 0) return false;
    const lowest = this.poolsOf(coordinators.first);
    const highest = this.poolsOf(coordinators.first + coordinators.count - 1);
    const lastPool = pools.first + (pools.count - 1) * pools.step;
    return pools.first < highest.first + highest.count && lastPool >= lowest.first;
  }
}
