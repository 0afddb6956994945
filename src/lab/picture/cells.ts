/** What each cell of a pool stands for, which drawing and picking must agree on. */
import { CHARTS } from '../definitions.js';
import type { Frame, PoolFrame, ProcessorFrame, Selection } from '../live/frame.js';
import { contains, type Point } from './geometry.js';
import type { Layout } from './layout.js';

const AWAY = CHARTS.processor.findIndex(({ name }) => name === 'away');

/** The processors that are in the pool now, with their numbers. */
export function presentIn({ processors }: PoolFrame): (ProcessorFrame & { number: number })[] {
  return processors.map((own, number) => ({ ...own, number })).filter(({ state }) => state !== AWAY);
}

/** A job's part of a fluid pool, counted in processors from the first. */
export interface Stretch {
  job: number;
  from: number;
  to: number;
  stall: number;
}

export function stretchesIn({ shares, size, load }: PoolFrame): Stretch[] {
  let to = 0;
  return shares.map(({ job, threads, stall }) => {
    const from = to;
    to += threads * Math.min(1, size / load);
    return { job, from, to, stall };
  });
}

export function selectionAt(layout: Layout, frame: Frame, point: Point): Selection {
  const pool = layout.pools.findIndex((place) => place && contains(place.box, point));
  if (pool < 0) return {};
  const cells = layout.pools[pool]?.cells ?? [];
  const cell = cells.findIndex((box) => contains(box, point));
  if (cell < 0) return { pool };
  const processor = presentIn(frame.pools[pool])[cell];
  if (processor) return { pool, processor: processor.number, job: processor.job ?? undefined };
  const position = cell + (point.x - cells[cell].x) / cells[cell].width;
  return { pool, job: stretchesIn(frame.pools[pool]).find(({ to }) => position < to)?.job };
}
