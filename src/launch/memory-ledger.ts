import { sum } from '../core/support/sum.js';
import type { MemoryNode } from './host/memory-nodes.js';

/** The bytes that a job is promised on each node, by the node's number. */
export type Reservation = ReadonlyMap<number, number>;

interface NodeAccount extends MemoryNode {
  free: number;
}

/** The memory that is promised to running jobs. It is only counted, so a job may use more, and others' use is unseen. */
export class MemoryLedger {
  /** The most that all jobs together are promised. */
  readonly capacity: number;
  private readonly accounts: NodeAccount[];
  private promised = 0;

  constructor(
    nodes: readonly MemoryNode[],
    private readonly nodesByPool: readonly number[][],
    limit: number,
  ) {
    this.accounts = nodes.map((node) => ({ ...node, free: node.bytes }));
    this.capacity = Math.min(limit, sum(nodes.map(({ bytes }) => bytes)));
  }

  hasRoom(pool: number, bytes: number): boolean {
    return this.promised + bytes <= this.capacity && freeIn(this.accountsFor(pool, bytes)) >= bytes;
  }

  /** The pools must have room. Their own nodes give first, each in proportion to what it has free. */
  reserve(pools: readonly number[], bytes: number): Reservation {
    const own = this.accountsOf(pools.flatMap((pool) => this.nodesByPool[pool]));
    const others = this.accountsFor(pools[0], bytes).filter((account) => !own.includes(account));
    const reservation = new Map<number, number>();
    let left = bytes;
    for (const accounts of [own, others]) {
      let free = freeIn(accounts);
      for (const account of accounts.filter((one) => one.free > 0)) {
        const share = Math.min(account.free, Math.ceil(left * (account.free / free)));
        if (share > 0) reservation.set(account.id, share);
        free -= account.free;
        account.free -= share;
        left -= share;
      }
    }
    this.promised += bytes - left;
    return reservation;
  }

  release(reservation: Reservation): void {
    for (const account of this.accounts) account.free += reservation.get(account.id) ?? 0;
    this.promised -= sum([...reservation.values()]);
  }

  /** The pool's nodes and, if they could never hold the job, as many of the nearest others as it takes. */
  private accountsFor(pool: number, bytes: number): NodeAccount[] {
    const nodes = this.nodesByPool[pool];
    const chosen = this.accountsOf(nodes);
    const isEnough = (): boolean => sum(chosen.map((account) => account.bytes)) >= bytes;
    if (isEnough()) return chosen;
    const distance = ({ distanceFrom }: NodeAccount): number =>
      sum(nodes.map((node) => distanceFrom.get(node) ?? 0));
    const others = this.accounts
      .filter((account) => !chosen.includes(account))
      .sort((one, other) => distance(one) - distance(other) || other.free - one.free);
    for (const account of others) if (!isEnough()) chosen.push(account);
    return chosen;
  }

  private accountsOf(nodes: readonly number[]): NodeAccount[] {
    return this.accounts.filter(({ id }) => nodes.includes(id));
  }
}

function freeIn(accounts: readonly NodeAccount[]): number {
  return sum(accounts.map(({ free }) => free));
}
