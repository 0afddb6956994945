import type { ControlPlane } from '../model/control-plane.js';
import type { ControlTotals, PoolStatus, PoolTotals } from '../model/measurements.js';

/** What is known at a tick without asking the pools. */
export interface Glance extends ControlTotals {
  time: number;
  statuses: PoolStatus[];
  arrived: number;
  ended: number;
}

/** Every actor's running totals at one tick. What happened between two snapshots is their difference. */
export interface Snapshot extends Glance {
  pools: PoolTotals[];
}

/** The threads that have no processor. */
export const waitingIn = ({ load, size }: PoolStatus): number => Math.max(0, load - size);

export function glanceAt(time: number, statuses: readonly PoolStatus[], control: ControlPlane): Glance {
  const { arrived, ended } = control.jobs;
  // Not spread, for which V8 would make a hidden class at every sample, and keep it until a full collection.
  const { servers, messages, awaitingAdmission } = control.totalsAt(time);
  return { servers, messages, awaitingAdmission, time, statuses: [...statuses], arrived, ended };
}

export function snapshotOf(
  time: number,
  pools: PoolTotals[],
  statuses: readonly PoolStatus[],
  control: ControlPlane,
): Snapshot {
  const glance = glanceAt(time, statuses, control);
  for (const [coordinator, messages] of glance.messages.entries()) {
    const { first, count } = control.addresses.poolsOf(coordinator);
    for (let pool = first; pool < first + count; pool++) messages.loadReport += pools[pool].loadReports;
  }
  return Object.assign(glance, { pools });
}
