/** The inside of a pool's card: its processors, by NUMA node if it has several, and its pile of waiting threads. */
import type { NodePart, Outline } from '../scenario/outline.js';
import type { Box } from './geometry.js';

type Size = Pick<Box, 'width' | 'height'>;

/** Every pool's card has the same size. */
export interface Card extends Size {
  columns: number;
  gap: number;
  fill(box: Box, pool: number): { cells: Box[]; nodes: (NodePart & { box: Box })[]; pile?: Box };
}

/** `columns` of cards, each with `across` by `down` blocks, each of those with `wide` by `high` cells. */
interface Arrangement {
  columns: number;
  across: number;
  down: number;
  wide: number;
  high: number;
  cell: number;
  score: number;
}

export const CARD = { padding: 10, header: 30, footer: 38, gap: 16, leastWidth: 76, wantedWidth: 150 };
const NODE = { padding: 4, header: 18, gap: 6, most: 16, leastSize: 4 };
const CELL = { least: 13, most: 52 };
/** A pile is this part of the processors' width, but at least one cell. */
const PILE_PART = 0.22;

/**
 * Finds the arrangement with the largest cells, and prefers one with no ragged row, in which each of the `groups` of
 * pools has columns of its own. Where the cells would be too small, the picture grows taller.
 */
export function fitCards(outline: Outline, sizes: readonly number[], room: Size, groups: number): Card {
  const allParts = outline.nodeParts;
  const mostParts = Math.max(0, ...allParts.map(({ length }) => length));
  const largestPart = Math.max(0, ...allParts.flat().map(({ size }) => size));
  const showsNodes = mostParts > 1 && mostParts <= NODE.most && largestPart >= NODE.leastSize;
  const [blocks, blockSize] = showsNodes ? [mostParts, largestPart] : [1, Math.max(...sizes)];
  const frame = showsNodes ? NODE : { padding: 0, header: 0, gap: 0 };
  const extra = { x: 2 * frame.padding + frame.gap, y: frame.header + frame.padding + frame.gap };
  const count = sizes.filter((size) => size > 0).length;
  const hasPile = outline.scenario.policy.inPool !== 'fluid';
  const pileCells = (cells: number): number => (hasPile ? Math.max(1, PILE_PART * cells) : 0);
  const widthOfCard = (columns: number): number => (room.width + CARD.gap) / columns - CARD.gap;

  function* arrangements(height: number): Generator<Arrangement> {
    for (
      let columns = 1;
      columns <= count && (columns === 1 || widthOfCard(columns) >= CARD.leastWidth);
      columns++
    ) {
      const rows = Math.ceil(count / columns);
      const innerWidth = widthOfCard(columns) - 2 * CARD.padding + frame.gap;
      const innerHeight = (height + CARD.gap) / rows - CARD.gap - CARD.header - CARD.footer + frame.gap;
      for (let across = 1; across <= blocks; across++) {
        for (let wide = 1; wide <= Math.min(blockSize, 64); wide++) {
          const [down, high] = [Math.ceil(blocks / across), Math.ceil(blockSize / wide)];
          const byWidth = (innerWidth - across * extra.x) / (across * wide + pileCells(across * wide));
          const cell = Math.floor(
            Math.min(CELL.most, byWidth, (innerHeight - down * extra.y) / (down * high)),
          );
          const ragged = [count % columns, blocks % across, blockSize % wide].filter(Boolean).length;
          const oblong = Math.abs(Math.log((across * wide) / (down * high) / 1.4));
          const isCramped = widthOfCard(columns) < 0.8 * CARD.wantedWidth;
          const mixesGroups = columns % groups > 0;
          const score =
            (mixesGroups ? 0.6 : 1) *
            cell *
            0.8 ** ragged *
            0.95 ** rows *
            0.88 ** oblong *
            (isCramped ? 0.8 : 1);
          yield { columns, across, down, wide, high, cell, score };
        }
      }
    }
  }

  const bestWithin = (height: number): Arrangement =>
    [...arrangements(height)].reduce((best, next) => (next.score > best.score ? next : best));
  let best = bestWithin(room.height);
  for (let growth = 1.15; best.cell < CELL.least && growth < 8; growth *= 1.15)
    best = bestWithin(growth * room.height);

  const { columns, across, down, wide, high } = best;
  const cell = Math.max(4, best.cell);
  const pitch = { x: wide * cell + extra.x, y: high * cell + extra.y };
  const grid = { width: across * pitch.x - frame.gap, height: down * pitch.y - frame.gap };
  const content = grid.width + pileCells(across * wide) * cell + 2 * CARD.padding;
  return {
    columns,
    gap: CARD.gap,
    width: 2 * Math.floor(Math.max(content, Math.min(CARD.wantedWidth, widthOfCard(columns))) / 2),
    height: grid.height + CARD.header + CARD.footer,
    fill(box, pool) {
      const origin = {
        x: box.x + (hasPile ? CARD.padding : Math.round((box.width - grid.width) / 2)),
        y: box.y + CARD.header,
      };
      const blockAt = (index: number): Box => ({
        x: origin.x + (index % across) * pitch.x,
        y: origin.y + Math.floor(index / across) * pitch.y,
        width: pitch.x - frame.gap,
        height: pitch.y - frame.gap,
      });
      const parts = showsNodes ? allParts[pool] : [];
      const cells = (showsNodes ? parts.map(({ size }) => size) : [sizes[pool]]).flatMap((size, block) =>
        Array.from({ length: size }, (_, index) => ({
          x: blockAt(block).x + frame.padding + (index % wide) * cell,
          y: blockAt(block).y + frame.header + Math.floor(index / wide) * cell,
          width: cell,
          height: cell,
        })),
      );
      const x = origin.x + grid.width + cell / 5;
      const pile = { x, y: origin.y, width: box.x + box.width - CARD.padding - x, height: grid.height };
      return {
        cells,
        nodes: parts.map((part, index) => ({ ...part, box: blockAt(index) })),
        pile: hasPile ? pile : undefined,
      };
    },
  };
}
