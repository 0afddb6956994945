/** Where everything in the picture goes. */
import type { NodePart, Outline } from '../scenario/outline.js';
import { type Card, fitCards } from './card-layout.js';
import { type Box, bottomOf, curveBetween, type Point, topOf } from './geometry.js';

export interface PoolPlace {
  box: Box;
  /** The way in, from the top of the pools to the pool's edge. It runs between the other pools. */
  inlet: Point[];
  /** One for each processor. A heat map has none. */
  cells: Box[];
  nodes: (NodePart & { box: Box })[];
  pile?: Box;
}

export interface Layout {
  width: number;
  height: number;
  /** By pool. One with no processors has no place. */
  pools: (PoolPlace | undefined)[];
  coordinators: Box[];
  root?: Box;
}

const MARGIN = 14;
const COORDINATOR = { width: 150, height: 30, gap: 10, below: 46 };
const ROOT_ROW = 60;
const LARGEST_TILE = 64;

/** `sizes` are the pools' present ones, and `height` is what the picture should keep to if it can. */
export function layOut(outline: Outline, sizes: readonly number[], width: number, height: number): Layout {
  const { coordinators: count, structure } = outline.scenario.coordination;
  const hasRoot = structure === 'tree';
  const above = (hasRoot ? ROOT_ROW : 0) + COORDINATOR.height + COORDINATOR.below;
  const room = { width: width - 2 * MARGIN, height: height - above - 2 * MARGIN };
  const shown = [...sizes.keys()].filter((pool) => sizes[pool] > 0);
  const groups = structure === 'shared' ? 1 : count;
  const card = outline.isHeatMap
    ? fitTiles(shown.length, room, groups)
    : fitCards(outline, sizes, room, groups);

  const { columns, gap } = card;
  // Each coordinator's group stands beneath it, if the columns allow.
  const blocks = columns % groups === 0 ? groups : 1;
  const [blockPools, blockColumns] = [shown.length / blocks, columns / blocks];
  const usedHeight = Math.ceil(blockPools / blockColumns) * (card.height + gap) - gap;
  const first = MARGIN + Math.max(0, (room.height - usedHeight) / 2);
  const top = Math.round(first + above);
  const left = Math.round((width - columns * (card.width + gap) + gap) / 2);
  const pools: Layout['pools'] = sizes.map(() => undefined);
  for (const [index, pool] of shown.entries()) {
    const [block, place] = [Math.floor(index / blockPools), index % blockPools];
    const x = left + (block * blockColumns + (place % blockColumns)) * (card.width + gap);
    const y = top + Math.floor(place / blockColumns) * (card.height + gap);
    const isOnLeft = place % blockColumns < blockColumns / 2;
    const box = { x, y, width: card.width, height: card.height };
    const inlet = y === top || outline.isHeatMap ? [topOf(box)] : inletFromSide(box, top, gap, isOnLeft);
    pools[pool] = { box, inlet, ...card.fill(box, pool) };
  }
  return {
    width,
    height: Math.max(height, Math.ceil(top + usedHeight + MARGIN)),
    pools,
    coordinators: rowOf(
      count,
      width,
      first + (hasRoot ? ROOT_ROW : 0),
      blocks > 1 ? blockColumns * (card.width + gap) : undefined,
    ),
    root: hasRoot ? rowOf(1, width, first)[0] : undefined,
  };
}

function inletFromSide(box: Box, top: number, gap: number, isOnLeft: boolean): Point[] {
  const [edge, outwards] = isOnLeft ? [box.x + box.width, 1] : [box.x, -1];
  const x = edge + (outwards * gap) / 2;
  return [
    { x, y: top },
    { x, y: box.y + 12 },
    { x: edge, y: box.y + 12 + gap / 2 },
  ];
}

function rowOf(
  count: number,
  width: number,
  y: number,
  pitch = Math.min((width - 2 * MARGIN) / count, 1.5 * COORDINATOR.width),
): Box[] {
  const own = Math.min(COORDINATOR.width, Math.max(0.8 * pitch, pitch - COORDINATOR.gap));
  return Array.from({ length: count }, (_, index) => ({
    x: width / 2 + (index - (count - 1) / 2) * pitch - own / 2,
    y: Math.round(y),
    width: own,
    height: COORDINATOR.height,
  }));
}

function fitTiles(count: number, room: Pick<Box, 'width' | 'height'>, groups: number): Card {
  let pitch = Math.min(LARGEST_TILE * (count < 20 ? 2 : 1), Math.floor(room.width));
  const blocks = groups <= room.width / LARGEST_TILE ? groups : 1;
  const blockTiles = count / blocks;
  const rowsAt = (): number => Math.ceil(blockTiles / Math.floor(room.width / blocks / pitch));
  while (pitch > 6 && rowsAt() * pitch > room.height) pitch--;
  const gap = Math.max(1, Math.round(pitch / 10));
  const columns = blocks * Math.ceil(blockTiles / rowsAt());
  return { columns, gap, width: pitch - gap, height: pitch - gap, fill: () => ({ cells: [], nodes: [] }) };
}

/** From a coordinator down to one of its pools. */
export function linkToPool(
  { coordinators, pools }: Layout,
  coordinator: number,
  pool: number,
): Point[] | undefined {
  const inlet = pools[pool]?.inlet;
  return inlet && [...curveBetween(bottomOf(coordinators[coordinator]), inlet[0]), ...inlet.slice(1)];
}

/** From the root down to a coordinator. */
export function linkFromRoot({ root, coordinators }: Layout, coordinator: number): Point[] | undefined {
  return root && curveBetween(bottomOf(root), topOf(coordinators[coordinator]));
}
