import type { AddressMap } from '../model/address-map.js';
import type { ControlTotals, PoolStatus, PoolTotals } from '../model/measurements.js';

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
