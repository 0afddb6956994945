/** What each cell of a pool stands for, which drawing and picking must agree on. */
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

export function selectionAt(layout: Layout, frame: Frame, point: Point): Selection {
  const pool = layout.pools.findIndex((place) => place && contains(place.box, point));
  const place = layout.pools[pool];
  if (!place) return {};
  const processor = presentIn(frame.pools[pool])[place.cells.findIndex((box) => contains(box, point))];
  if (processor) return { pool, processor: processor.number, job: processor.job ?? undefined };
  return { pool, job: bandsIn(frame.pools[pool], place).find(({ box }) => contains(box, point))?.job };
}
