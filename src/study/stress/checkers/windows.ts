/** When an actor is cut or paused, worked out from the scenario and not by the network's own code. */
import { toTicks } from '../../../core/kernel/ticks.js';
import type { ActorAddress } from '../../../core/placement/policy.js';
import type { WrittenOutage } from '../../../core/schema/faults.js';

interface Window {
  from: number;
  to: number;
  /** The length of all earlier windows. */
  ticksBefore: number;
}

/** One actor's cuts, or its pauses. They are listed as far as they are asked about, and joined where they touch. */
export class Windows {
  private readonly listed: Window[] = [];
  private readonly coming: { from: number; length: number; every: number }[];

  constructor(outages: readonly WrittenOutage[]) {
    this.coming = outages.map(({ at, for: length, every }) => ({
      from: toTicks(at),
      length: toTicks(length),
      every: every === undefined ? Infinity : toTicks(every),
    }));
  }

  covers(time: number): boolean {
    return this.firstFree(time) > time;
  }

  /** The first tick, from the time on, that is in no window. */
  firstFree(time: number): number {
    return Math.max(time, this.lastBegunBy(time)?.to ?? time);
  }

  /** What a clock shows at the time, if it stands still in each window. */
  clockAt(time: number): number {
    const last = this.lastBegunBy(time);
    return last ? last.from - last.ticksBefore + Math.max(0, time - last.to) : time;
  }

  private lastBegunBy(time: number): Window | undefined {
    if (this.coming.length === 0) return undefined;
    this.listThrough(time);
    // Actors are asked about in about the order of time, so the answer is near the end.
    return this.listed.findLast(({ from }) => from <= time);
  }

  private listThrough(time: number): void {
    for (;;) {
      const next = this.coming.reduce((one, other) => (other.from < one.from ? other : one));
      const last = this.listed.at(-1) ?? { from: -1, to: -1, ticksBefore: 0 };
      const { from, length } = next;
      if (from <= last.to) last.to = Math.max(last.to, from + length);
      else if (from > time) return;
      else this.listed.push({ from, to: from + length, ticksBefore: last.ticksBefore + last.to - last.from });
      next.from += next.every;
    }
  }
}

export type WindowsOf = (actor: ActorAddress) => Windows;

export function windowsOf(outages: readonly WrittenOutage[] = []): WindowsOf {
  const none = new Windows([]);
  const byNumber = (kind: 'pool' | 'coordinator'): Map<number | undefined, Windows> => {
    const numbers = new Set(outages.flatMap((outage) => outage[kind] ?? []));
    return new Map(
      [...numbers].map((number) => [
        number,
        new Windows(outages.filter((outage) => outage[kind] === number)),
      ]),
    );
  };
  const [pools, coordinators] = [byNumber('pool'), byNumber('coordinator')];
  return ({ pool, coordinator }) => pools.get(pool) ?? coordinators.get(coordinator) ?? none;
}
