/** What each cell of a pool stands for, which drawing and picking must agree on. */
import { ROOT } from '../../core/model/observations.js';
import { CHARTS } from '../definitions.js';
import type { Frame, PoolFrame, ProcessorFrame, Selection, Share } from '../live/frame.js';
import { type Box, contains, type Point } from './geometry.js';
import type { Layout, PoolPlace } from './layout.js';

const AWAY = CHARTS.processor.findIndex(({ name }) => name === 'away');

/** The processors that are in the pool now, with their numbers. */
export function presentIn({ processors }: PoolFrame): (ProcessorFrame & { number: number })[] {
  return processors.map((own, number) => ({ ...own, number })).filter(({ state }) => state !== AWAY);
}

/** One row's part of a job's share of a fluid pool. */
export interface Band extends Share {
  box: Box;
}

/** A fluid ties no thread to a processor, so each of a pool's nodes shows the same shares. */
export function bandsIn({ shares, size, load }: PoolFrame, { cells, nodes }: PoolPlace): Band[] {
  const blocks =
    nodes.length > 0 ? nodes.map(({ box }) => cells.filter((cell) => contains(box, cell))) : [cells];
  return blocks.flatMap((block) => {
    let to = 0;
    return shares.flatMap((share) => {
      const from = to;
      to += (block.length * share.threads) / Math.max(size, load);
      return boxesOver(block, from, to).map((box) => ({ ...share, box }));
    });
  });
}

/** The boxes that cover a stretch of cells: one for each row that it reaches into. */
function boxesOver(cells: Box[], from: number, to: number): Box[] {
  const boxes: Box[] = [];
  for (let index = Math.floor(from + 1e-9); index < Math.min(to - 1e-9, cells.length); index++) {
    const cell = cells[index];
    const x = cell.x + Math.max(0, from - index) * cell.width;
    const end = cell.x + Math.min(1, to - index) * cell.width;
    const last = boxes.at(-1);
    if (last?.y === cell.y) last.width = end - last.x;
    else boxes.push({ ...cell, x, width: end - x });
  }
  return boxes;
}

/** A thread in a run queue. */
export interface Queued {
  job: number;
  isGuest: boolean;
  box: Box;
}

/** The line on which a pile stands. */
export const floorOf = (pile: Box): number => pile.y + pile.height - 3;

/** Threads stack up from the floor, and shrink when there would be no room for all. */
export function pileIn({ queue, queuedGuests }: PoolFrame, { pile, cells }: PoolPlace): Queued[] {
  if (!pile) return [];
  const fit = (pitch: number): number =>
    Math.floor(pile.width / pitch) * Math.floor((pile.height - 4) / pitch);
  let pitch = Math.min(Math.max(6, Math.min(cells[0].width / 2.4, pile.width / 3.01)), pile.width);
  while (pitch > 3.5 && fit(pitch) < queue.length) pitch *= 0.85;
  const columns = Math.max(1, Math.floor(pile.width / pitch));
  const left = pile.x + (pile.width - columns * pitch) / 2;
  return queue.slice(0, fit(pitch)).map((job, index) => ({
    job,
    isGuest: index < queuedGuests,
    box: {
      x: left + (index % columns) * pitch,
      y: floorOf(pile) - (1 + Math.floor(index / columns)) * pitch,
      width: pitch,
      height: pitch,
    },
  }));
}

export function selectionAt(layout: Layout, frame: Frame, point: Point): Selection {
  const coordinator = layout.coordinators.findIndex((box) => contains(box, point));
  if (coordinator >= 0) return { coordinator };
  if (layout.root && contains(layout.root, point)) return { coordinator: ROOT };
  const pool = layout.pools.findIndex((place) => place && contains(place.box, point));
  const place = layout.pools[pool];
  if (!place) return {};
  const processor = presentIn(frame.pools[pool])[place.cells.findIndex((box) => contains(box, point))];
  if (processor) return { pool, processor: processor.number, job: processor.job ?? undefined };
  const threads = [...pileIn(frame.pools[pool], place), ...bandsIn(frame.pools[pool], place)];
  return { pool, job: threads.find(({ box }) => contains(box, point))?.job };
}
