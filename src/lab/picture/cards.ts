/** The size of a pool's card or heat tile, and where its processors and its run queue go within it. */
import type { NodePart, Outline } from '../scenario/outline.js';
import { arrange, CARD, type Contents, cardWidthIn, marginOf, pileWidthOf } from './arrange.js';
import type { Box, Size } from './geometry.js';

/** A pool's processors, by NUMA node if it has several, and its waiting threads. Every card has the same size. */
export interface Card extends Size {
  columns: number;
  gap: number;
  fill(box: Box, pool: number): { cells: Box[]; nodes: (NodePart & { box: Box })[]; pile?: Box };
}

const NODE_FRAME = { padding: 4, header: 18, gap: 6 };
const NO_FRAME = { padding: 0, header: 0, gap: 0 };
/** With more nodes or smaller ones, the labels would crowd out the processors. */
const NODES_SHOWN = { most: 16, leastSize: 4 };

/** `cards` of the pools must fit in the room, and `groups` runs of them should have columns of their own. */
type Counts = Pick<Contents, 'cards' | 'groups'>;

function contentsOf({ nodeParts, scenario }: Outline, sizes: readonly number[], counts: Counts): Contents {
  const blocks = Math.max(0, ...nodeParts.map(({ length }) => length));
  const blockSize = Math.max(0, ...nodeParts.flat().map(({ size }) => size));
  const showsNodes = blocks > 1 && blocks <= NODES_SHOWN.most && blockSize >= NODES_SHOWN.leastSize;
  return {
    ...counts,
    hasPile: scenario.policy.inPool !== 'fluid',
    ...(showsNodes
      ? { blocks, blockSize, frame: NODE_FRAME }
      : { blocks: 1, blockSize: Math.max(...sizes), frame: NO_FRAME }),
  };
}

export function fitCards(outline: Outline, sizes: readonly number[], room: Size, counts: Counts): Card {
  const contents = contentsOf(outline, sizes, counts);
  const { frame, hasPile } = contents;
  const showsNodes = contents.blocks > 1;
  const arrangement = arrange(contents, room);
  const { columns, across, down, wide, high, cell } = arrangement;
  const margin = marginOf(contents);
  const pitch = { x: wide * cell + margin.width, y: high * cell + margin.height };
  const grid = { width: across * pitch.x - frame.gap, height: down * pitch.y - frame.gap };
  const content = grid.width + pileWidthOf(contents, arrangement) * cell + 2 * CARD.padding;
  return {
    columns,
    gap: CARD.gap,
    // An even width puts the middle, where the link comes in, on a whole pixel.
    width: 2 * Math.floor(Math.max(content, Math.min(CARD.wantedWidth, cardWidthIn(room, columns))) / 2),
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
      const parts = showsNodes ? outline.nodeParts[pool] : [];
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

const TILE = { smallest: 6, largest: 64, largestOfFew: 128, few: 20 };

export function fitTiles(count: number, room: Size): Card {
  let pitch = Math.min(count < TILE.few ? TILE.largestOfFew : TILE.largest, Math.floor(room.width));
  const rowsAt = (): number => Math.ceil(count / Math.floor(room.width / pitch));
  while (pitch > TILE.smallest && rowsAt() * pitch > room.height) pitch--;
  const gap = Math.max(1, Math.round(pitch / 10));
  const columns = Math.ceil(count / rowsAt());
  return { columns, gap, width: pitch - gap, height: pitch - gap, fill: () => ({ cells: [], nodes: [] }) };
}
