import type { MessageCounts, PoolTotals, ServerTotals } from '../model/measurements.js';
import type { Snapshot } from './snapshot.js';
import { addUp, subtract } from './sums.js';

/** What happened between the first measured arrival and the last measured finish. */
export interface Window {
  ticks: number;
  pools: PoolTotals[];
  /** Each coordinator's, and then the root's if there is one. */
  servers: ServerTotals[];
  /** By coordinator. */
  messages: MessageCounts[];
}

export function windowBetween(opening: Snapshot, closing: Snapshot): Window {
  return {
    ticks: closing.time - opening.time,
    pools: closing.pools.map((totals, pool) => subtract(totals, opening.pools[pool])),
    servers: closing.servers.map((totals, server) => subtract(totals, opening.servers[server])),
    messages: closing.messages.map((counts, coordinator) => subtract(counts, opening.messages[coordinator])),
  };
}

export function addWindows(one: Window, other: Window): Window {
  return {
    ticks: one.ticks + other.ticks,
    pools: one.pools.map((totals, pool) => addUp([totals, other.pools[pool]])),
    servers: one.servers.map((totals, server) => addUp([totals, other.servers[server]])),
    messages: one.messages.map((counts, coordinator) => addUp([counts, other.messages[coordinator]])),
  };
}
