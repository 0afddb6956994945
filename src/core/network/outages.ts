import { nextMultiple } from '../kernel/ticks.js';

/** A cut or a pause, in ticks. It lasts from `at` up to, but not including, `at + length`. */
export interface Outage {
  at: number;
  length: number;
  /** Infinity if it happens once. */
  every: number;
}

/** The start of the outage's last window that begins by the time; -Infinity if there is none. */
function lastStart({ at, every }: Outage, time: number): number {
  if (time < at) return -Infinity;
  return every === Infinity ? at : time - ((time - at) % every);
}

/** The end of the latest window that covers the time, or else the time. */
function stepPast(outages: readonly Outage[], time: number): number {
  let end = time;
  for (const outage of outages) end = Math.max(end, lastStart(outage, time) + outage.length);
  return end;
}

/** The first tick, from the time on, that no window covers. Windows that overlap or touch are one. */
export function firstFreeTick(outages: readonly Outage[], time: number): number {
  let free = time;
  for (let end = stepPast(outages, free); end > free; end = stepPast(outages, free)) free = end;
  return free;
}

/** The first tick, from the time on, that a window covers; Infinity if there is none. */
export function firstCoveredTick(outages: readonly Outage[], time: number): number {
  let first = Infinity;
  for (const outage of outages) {
    const start = lastStart(outage, time);
    first = Math.min(
      first,
      start < 0 ? outage.at : time < start + outage.length ? time : start + outage.every,
    );
  }
  return first;
}

/** The windows between two ticks, in order, with those that overlap or touch as one. */
export function* windowsBetween(
  outages: readonly Outage[],
  from: number,
  to: number,
): Generator<[start: number, end: number]> {
  for (let start = firstCoveredTick(outages, from); start < to; ) {
    const end = firstFreeTick(outages, start);
    yield [start, Math.min(end, to)];
    start = firstCoveredTick(outages, end);
  }
}

/** Windows that follow each other with no gap for this long are taken never to leave one. */
const MOST_WINDOWS_IN_A_ROW = 10_000;

/** Whether the windows cover all time from some tick on, or at least every multiple of a period. */
export function leaveNoFreeTime(outages: readonly Outage[], period = 1): boolean {
  const repeating = outages.filter(({ every }) => every < Infinity);
  const covered = repeating.reduce((part, { length, every }) => part + length / every, 0);
  if (covered === 0 || (period === 1 && covered < 0.999)) return false;
  // Once all have begun, their pattern repeats, so a gap that is found then comes again and again.
  let time = nextMultiple(Math.max(...repeating.map(({ at }) => at)), period);
  for (let left = MOST_WINDOWS_IN_A_ROW; left > 0; left--) {
    const end = stepPast(repeating, time);
    if (end === time) return false;
    time = nextMultiple(end, period);
  }
  return true;
}
