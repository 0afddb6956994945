/** Searches for the grid of cards, and of cells within a card, that shows the processors best. */
import type { Size } from './geometry.js';

/** What must be shown: so many cards, each with `blocks` of `blockSize` cells. */
export interface Contents {
  cards: number;
  /** Runs of cards that should have columns of their own. */
  groups: number;
  blocks: number;
  blockSize: number;
  /** What surrounds a block's cells. */
  frame: { padding: number; header: number; gap: number };
  hasPile: boolean;
}

/** `columns` of cards, each with `across` by `down` blocks, each of those with `wide` by `high` cells. */
interface Grid {
  columns: number;
  across: number;
  down: number;
  wide: number;
  high: number;
}

export interface Arrangement extends Grid {
  cell: number;
}

export const CARD = { padding: 10, header: 30, footer: 38, gap: 16, leastWidth: 66, wantedWidth: 150 };
const CELL = { smallest: 4, wanted: 13, largest: 52, mostInRow: 64 };
/** A pile is this part of the processors' width, but at least one cell. */
const PILE_PART = 0.22;
/** What each flaw leaves of an arrangement's worth, which is otherwise the size of its cells. */
const PENALTY = { mixedGroups: 0.6, raggedRow: 0.8, narrowCard: 0.8, rowOfCards: 0.95, oblongCard: 0.88 };
const BEST_ASPECT = 1.4;

export const cardWidthIn = (room: Size, columns: number): number =>
  (room.width + CARD.gap) / columns - CARD.gap;

/** In cells. */
export function pileWidthOf({ hasPile }: Contents, { across, wide }: Grid): number {
  return hasPile ? Math.max(1, PILE_PART * across * wide) : 0;
}

/** What a block takes beside its cells, with the gap to the next. */
export function marginOf({ frame: { padding, header, gap } }: Contents): Size {
  return { width: 2 * padding + gap, height: header + padding + gap };
}

function* gridsFor({ cards, blocks, blockSize }: Contents, room: Size): Generator<Grid> {
  const fitting = Math.max(1, Math.floor((room.width + CARD.gap) / (CARD.leastWidth + CARD.gap)));
  for (let columns = 1; columns <= Math.min(cards, fitting); columns++) {
    for (let across = 1; across <= blocks; across++) {
      for (let wide = 1; wide <= Math.min(blockSize, CELL.mostInRow); wide++) {
        yield { columns, across, down: Math.ceil(blocks / across), wide, high: Math.ceil(blockSize / wide) };
      }
    }
  }
}

function cellOf(grid: Grid, contents: Contents, room: Size): number {
  const { columns, across, down, wide, high } = grid;
  const margin = marginOf(contents);
  const cardHeight = (room.height + CARD.gap) / Math.ceil(contents.cards / columns) - CARD.gap;
  const width = cardWidthIn(room, columns) - 2 * CARD.padding + contents.frame.gap - across * margin.width;
  const height = cardHeight - CARD.header - CARD.footer + contents.frame.gap - down * margin.height;
  const byWidth = width / (across * wide + pileWidthOf(contents, grid));
  return Math.floor(Math.min(CELL.largest, byWidth, height / (down * high)));
}

function worthOf(
  arrangement: Arrangement,
  { cards, groups, blocks, blockSize }: Contents,
  room: Size,
): number {
  const { cell, columns, across, down, wide, high } = arrangement;
  const flaws: typeof PENALTY = {
    mixedGroups: Number(columns % groups > 0),
    raggedRow: [cards % columns, blocks % across, blockSize % wide].filter(Boolean).length,
    narrowCard: Number(cardWidthIn(room, columns) < 0.8 * CARD.wantedWidth),
    rowOfCards: Math.ceil(cards / columns),
    oblongCard: Math.abs(Math.log((across * wide) / (down * high) / BEST_ASPECT)),
  };
  const kinds = Object.keys(PENALTY) as (keyof typeof PENALTY)[];
  return kinds.reduce((worth, kind) => worth * PENALTY[kind] ** flaws[kind], cell);
}

function bestWithin(contents: Contents, room: Size): Arrangement {
  const all = Array.from(gridsFor(contents, room), (grid) => ({
    ...grid,
    cell: cellOf(grid, contents, room),
  }));
  const worths = all.map((arrangement) => worthOf(arrangement, contents, room));
  return all[worths.indexOf(Math.max(...worths))];
}

/** Where the cells would be too small, it takes more height than it is given. */
export function arrange(contents: Contents, room: Size): Arrangement {
  let best = bestWithin(contents, room);
  for (let growth = 1.15; best.cell < CELL.wanted && growth < 8; growth *= 1.15) {
    best = bestWithin(contents, { ...room, height: growth * room.height });
  }
  return { ...best, cell: Math.max(CELL.smallest, best.cell) };
}
