/** Where everything in the picture goes. */
import type { NodePart, Outline } from '../scenario/outline.js';
import { arrange, CARD, type Contents, cardWidthIn, marginOf, pileWidthOf } from './arrange.js';
import { type Box, bottomOf, curveBetween, inset, type Point, type Size, topOf } from './geometry.js';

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
  /** Empty where pools do not nest in sockets. Their cards then name the sockets. */
  sockets: { socket: number; box: Box }[];
  coordinators: Box[];
  root?: Box;
}

const MARGIN = 14;
const COORDINATOR = { width: 150, height: 30, gap: 10, below: 46 };
const ROOT_ROW = 60;
const SOCKET = { padding: 7, header: 12 };
const GROUP_GAP = 12;
const MOST_GROUPS_APART = 8;
const LARGEST_TILE = 64;

/** `sizes` are the pools' present ones, and `height` is what the picture should keep to if it can. */
export function layOut(outline: Outline, sizes: readonly number[], width: number, height: number): Layout {
  const { coordinators, structure } = outline.scenario.coordination;
  const rootRow = structure === 'tree' ? ROOT_ROW : 0;
  const sockets = structure === 'shared' && !outline.isHeatMap ? socketsOf(outline) : [];
  const groups = structure === 'shared' ? Math.max(1, sockets.length) : coordinators;
  const above = rootRow + COORDINATOR.height + COORDINATOR.below + (sockets.length > 0 ? SOCKET.header : 0);
  const groupGap = groups <= MOST_GROUPS_APART ? GROUP_GAP : 0;
  const room = { width: width - 2 * MARGIN - (groups - 1) * groupGap, height: height - above - 2 * MARGIN };
  const shown = [...sizes.keys()].filter((pool) => sizes[pool] > 0);
  const card = outline.isHeatMap
    ? fitTiles(shown.length, room, groups)
    : fitCards(outline, sizes, room, groups);

  // A coordinator's or a socket's pools stand together in a block, if the columns allow.
  const blockCount = card.columns % groups === 0 ? groups : 1;
  const [perBlock, columns] = [shown.length / blockCount, card.columns / blockCount];
  const pitch = { x: card.width + card.gap, y: card.height + card.gap };
  const size = {
    width: columns * pitch.x - card.gap,
    height: Math.ceil(perBlock / columns) * pitch.y - card.gap,
  };
  const blockPitch = columns * pitch.x + groupGap;
  const first = Math.round(MARGIN + Math.max(0, (room.height - size.height) / 2));
  const top = first + above;
  const blocks = rowOf(blockCount, width, blockPitch, { ...size, y: top });

  const pools: Layout['pools'] = sizes.map(() => undefined);
  for (const [index, pool] of shown.entries()) {
    const [column, row] = [(index % perBlock) % columns, Math.floor((index % perBlock) / columns)];
    const x = blocks[Math.floor(index / perBlock)].x + column * pitch.x;
    const box = { x, y: top + row * pitch.y, width: card.width, height: card.height };
    const inlet =
      row === 0 || outline.isHeatMap ? [topOf(box)] : inletFromSide(box, top, card.gap, column < columns / 2);
    pools[pool] = { box, inlet, ...card.fill(box, pool) };
  }
  const isOverBlocks = blockCount > 1 && structure !== 'shared';
  return {
    width,
    height: Math.max(height, Math.ceil(top + size.height + MARGIN)),
    pools,
    sockets:
      blockCount === sockets.length
        ? blocks.map((box, index) => ({ socket: sockets[index], box: inset(box, -SOCKET.padding) }))
        : [],
    coordinators: coordinatorRow(coordinators, width, first + rootRow, isOverBlocks ? blockPitch : undefined),
    root: rootRow > 0 ? coordinatorRow(1, width, first)[0] : undefined,
  };
}

/** The sockets in order, if there are several and each holds an equal run of whole pools. */
function socketsOf({ nodeParts }: Outline): number[] {
  const sockets = [...new Set(nodeParts.flat().flatMap(({ socket }) => socket ?? []))];
  const each = nodeParts.length / sockets.length;
  const isEven = nodeParts.every((parts, pool) =>
    parts.every(({ socket }) => socket === sockets[Math.floor(pool / each)]),
  );
  return sockets.length > 1 && Number.isInteger(each) && isEven ? sockets : [];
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

/** Equal boxes about the middle of the picture. */
function rowOf(count: number, width: number, pitch: number, box: Omit<Box, 'x'>): Box[] {
  return Array.from({ length: count }, (_, index) => ({
    ...box,
    x: Math.round((width - box.width) / 2 + (index - (count - 1) / 2) * pitch),
  }));
}

function coordinatorRow(count: number, width: number, y: number, wantedPitch?: number): Box[] {
  const pitch = wantedPitch ?? Math.min((width - 2 * MARGIN) / count, 1.5 * COORDINATOR.width);
  const own = Math.min(COORDINATOR.width, Math.max(0.8 * pitch, pitch - COORDINATOR.gap));
  return rowOf(count, width, pitch, { y, width: own, height: COORDINATOR.height });
}

function fitTiles(count: number, room: Size, groups: number): Card {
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

/** A pool's processors, by NUMA node if it has several, and its waiting threads. Every card has the same size. */
interface Card extends Size {
  columns: number;
  gap: number;
  fill(box: Box, pool: number): { cells: Box[]; nodes: (NodePart & { box: Box })[]; pile?: Box };
}

const NODE_FRAME = { padding: 4, header: 18, gap: 6 };
const NO_FRAME = { padding: 0, header: 0, gap: 0 };
/** With more nodes or smaller ones, the labels would crowd out the processors. */
const NODES_SHOWN = { most: 16, leastSize: 4 };

function contentsOf({ nodeParts, scenario }: Outline, sizes: readonly number[], groups: number): Contents {
  const blocks = Math.max(0, ...nodeParts.map(({ length }) => length));
  const blockSize = Math.max(0, ...nodeParts.flat().map(({ size }) => size));
  const showsNodes = blocks > 1 && blocks <= NODES_SHOWN.most && blockSize >= NODES_SHOWN.leastSize;
  return {
    cards: sizes.filter((size) => size > 0).length,
    groups,
    hasPile: scenario.policy.inPool !== 'fluid',
    ...(showsNodes
      ? { blocks, blockSize, frame: NODE_FRAME }
      : { blocks: 1, blockSize: Math.max(...sizes), frame: NO_FRAME }),
  };
}

function fitCards(outline: Outline, sizes: readonly number[], room: Size, groups: number): Card {
  const contents = contentsOf(outline, sizes, groups);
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
