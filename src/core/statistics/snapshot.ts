import type { AddressMap } from '../model/address-map.js';
import type {
  ControlTotals,
  MessageCounts,
  PoolStatus,
  PoolTotals,
  ServerTotals,
} from '../model/measurements.js';
import { addUp, subtract } from './sums.js';

/** What is known at a tick without asking the pools. */
export interface Glance extends ControlTotals {
  time: number;
  statuses: PoolStatus[];
}

/** Every actor's running totals at one tick. What happened between two snapshots is their difference. */
export interface Snapshot extends Glance {
  pools: PoolTotals[];
}

/** The threads that have no processor. */
export const waitingIn = ({ load, size }: PoolStatus): number => Math.max(0, load - size);

export const jobsIn = ({ arrived, ended }: Glance): number => arrived - ended;

export function glanceAt(time: number, statuses: readonly PoolStatus[], control: ControlTotals): Glance {
  // Not spread, for which V8 would make a hidden class at every sample, and keep it until a full collection.
  const { servers, messages, awaitingAdmission, arrived, ended, measuredEnded } = control;
  return {
    servers,
    messages,
    awaitingAdmission,
    arrived,
    ended,
    measuredEnded,
    time,
    statuses: [...statuses],
  };
}

/** Adds to each coordinator's messages the load reports that its pools have counted. */
export function snapshotOf(glance: Glance, pools: PoolTotals[], addresses: AddressMap): Snapshot {
  for (const [coordinator, messages] of glance.messages.entries()) {
    const { first, count } = addresses.poolsOf(coordinator);
    for (let pool = first; pool < first + count; pool++) messages.loadReport += pools[pool].loadReports;
  }
  return Object.assign(glance, { pools });
}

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
