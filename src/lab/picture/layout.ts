/** Where everything in the picture goes. */
import { ROOT } from '../../core/model/observations.js';
import type { Actor } from '../../report/actors.js';
import { isHeatMap } from '../live/frame.js';
import type { NodePart, Outline } from '../scenario/outline.js';
import { type Card, fitCards, fitTiles } from './cards.js';
import {
  type Box,
  bottomOf,
  bowBetween,
  centreOf,
  curveBetween,
  inset,
  type Point,
  type Size,
  topOf,
} from './geometry.js';

export interface PoolPlace {
  box: Box;
  /** The way in, from the coordinator's side of the pools to the pool's edge. It runs between the other pools. */
  inlet: Point[];
  /** One for each processor. A heat map has none. */
  cells: Box[];
  nodes: (NodePart & { box: Box })[];
  pile?: Box;
}

/** A coordinator together with the pools that are its own. */
export interface GroupPlace {
  box: Box;
  /** The root's way to the coordinator, which runs between the other groups. */
  inlet: Point[];
}

export interface Layout extends Size {
  isHeatMap: boolean;
  /** By pool. One with no processors has no place. */
  pools: (PoolPlace | undefined)[];
  /** Empty where pools do not nest in sockets. Their cards then name the sockets. */
  sockets: { socket: number; box: Box }[];
  coordinators: Box[];
  /** By coordinator. Empty where all of them share the pools. */
  groups: GroupPlace[];
  root?: Box;
}

const MARGIN = 14;
const COORDINATOR = { width: 170, height: 30, gap: 10, below: 46, leastPitch: 64, rowPitch: 44 };
const ROOT_ROW = 60;
/** The pools get this much height, however many rows of coordinators stand above them. */
const LEAST_ROOM = 200;
/** A link that comes from the side meets a card this far below its top. */
const HEADER_MIDDLE = 20;
const SOCKET = { padding: 7, header: 12, gap: 12, mostApart: 8 };
const GROUP = { padding: 5, gap: 8, link: 36, leastPitch: 84, leastRoom: 56 };
/** Groups in several rows have smaller coordinators, with shorter links to tiles or cards. */
const COMPACT = { height: 24, toTiles: 11, toCards: 16 };

/** What the pools and coordinators are fitted to. `top` is below the root, if there is one. */
interface Space {
  outline: Outline;
  sizes: readonly number[];
  isHeatMap: boolean;
  width: number;
  top: number;
  room: Size;
}

/** `start` and `end` are the upper and lower edges of all that was placed. */
type Placed = Pick<Layout, 'pools' | 'sockets' | 'coordinators' | 'groups'> & { start: number; end: number };

/** `sizes` are the pools' present ones, and `height` is what the picture should keep to if it can. */
export function layOut(outline: Outline, sizes: readonly number[], width: number, height: number): Layout {
  const { coordinators, structure } = outline.scenario.coordination;
  const rootRow = structure === 'tree' ? ROOT_ROW : 0;
  const room = { width: width - 2 * MARGIN, height: height - rootRow - 2 * MARGIN };
  const space = { outline, sizes, isHeatMap: isHeatMap(sizes), width, top: MARGIN + rootRow, room };
  const isGrouped = structure !== 'shared' && coordinators > 1;
  const { start, end, ...placed } = isGrouped ? placeGroups(space) : placeUnderAll(space);
  return {
    ...placed,
    width,
    height: Math.max(height, Math.ceil(end + MARGIN)),
    isHeatMap: space.isHeatMap,
    root: rootRow > 0 ? coordinatorRows(1, width, start - rootRow)[0] : undefined,
  };
}

/** The coordinators stand above all the pools. A socket's pools stand together in a block, if the columns allow. */
function placeUnderAll(space: Space): Placed {
  const { outline, sizes, width } = space;
  const count = outline.scenario.coordination.coordinators;
  const sockets = space.isHeatMap ? [] : socketsOf(outline);
  const groups = Math.max(1, sockets.length);
  const lastCoordinator = coordinatorRows(count, width, 0)[count - 1];
  const above = bottomOf(lastCoordinator).y + COORDINATOR.below + (sockets.length > 0 ? SOCKET.header : 0);
  const gaps = groups <= SOCKET.mostApart ? (groups - 1) * SOCKET.gap : 0;
  const room = { width: space.room.width - gaps, height: Math.max(LEAST_ROOM, space.room.height - above) };
  const shown = [...sizes.keys()].filter((pool) => sizes[pool] > 0);
  const card = fit(space, room, shown.length, groups);

  const blockCount = card.columns % groups === 0 ? groups : 1;
  const [perBlock, columns] = [shown.length / blockCount, card.columns / blockCount];
  const size = gridSize(card, perBlock, columns);
  const start = Math.round(space.top + Math.max(0, (room.height - size.height) / 2));
  const pitch = size.width + card.gap + gaps / Math.max(1, blockCount - 1);
  const blocks = rowOf(blockCount, width, pitch, { ...size, y: start + above });
  const pools: Layout['pools'] = sizes.map(() => undefined);
  for (const [index, block] of blocks.entries()) {
    const own = shown.slice(index * perBlock, (index + 1) * perBlock);
    for (const [at, place] of placePools(space, own, card, columns, block, 'above').entries())
      pools[own[at]] = place;
  }
  return {
    pools,
    sockets:
      blockCount === sockets.length
        ? blocks.map((box, index) => ({ socket: sockets[index], box: inset(box, -SOCKET.padding) }))
        : [],
    coordinators: coordinatorRows(count, width, start),
    groups: [],
    start,
    end: bottomOf(blocks[0]).y,
  };
}

/**
 * Each coordinator has a frame with its own pools. In one row of groups it stands above them. In several rows it
 * stands in their midst, or a group's lowest pools would be nearer to the coordinator of the group below.
 */
function placeGroups(space: Space): Placed {
  const { outline, sizes, width } = space;
  const count = outline.scenario.coordination.coordinators;
  const each = sizes.length / count;
  const across = columnsFor(count, (space.room.width + GROUP.gap) / GROUP.leastPitch);
  const rows = Math.ceil(count / across);
  const isCompact = rows > 1;
  const height = isCompact ? COMPACT.height : COORDINATOR.height;
  const link = isCompact ? COMPACT[space.isHeatMap ? 'toTiles' : 'toCards'] : GROUP.link;
  const margin = 2 * GROUP.padding + GROUP.gap;
  const room = {
    width: (space.room.width + GROUP.gap) / across - margin,
    height: Math.max(GROUP.leastRoom, (space.room.height + GROUP.gap) / rows - margin - height - 2 * link),
  };
  const card = fit(space, room, each, 1);
  const { columns } = card;
  const poolsAbove = isCompact ? columns * Math.floor(Math.ceil(each / columns) / 2) : 0;
  const [upper, lower] = [poolsAbove, each - poolsAbove].map((own) => gridSize(card, own, columns));
  const above = GROUP.padding + (poolsAbove > 0 ? upper.height + link : GROUP.padding);
  const inner = Math.max(lower.width, Math.min(2 * Math.floor(room.width / 2), COORDINATOR.width));
  const size = {
    width: inner + 2 * GROUP.padding,
    height: above + height + link + lower.height + GROUP.padding,
  };
  const rowPitch = size.height + GROUP.gap;
  const start = Math.round(space.top + Math.max(0, (space.room.height + GROUP.gap - rows * rowPitch) / 2));
  const firstRow = rowOf(across, width, size.width + GROUP.gap, { ...size, y: start });

  const placed: Placed = { pools: [], sockets: [], coordinators: [], groups: [], start, end: start };
  for (let group = 0; group < count; group++) {
    const box = { ...firstRow[group % across], y: start + Math.floor(group / across) * rowPitch };
    const centred = (own: Size, y: number): Box => ({ ...own, x: box.x + (box.width - own.width) / 2, y });
    const coordinator = centred({ width: Math.min(COORDINATOR.width, inner), height }, box.y + above);
    const own = Array.from({ length: each }, (_, index) => group * each + index);
    const [upperBox, lowerBox] = [
      centred(upper, box.y + GROUP.padding),
      centred(lower, coordinator.y + height + link),
    ];
    placed.pools.push(
      ...placePools(space, own.slice(0, poolsAbove), card, columns, upperBox, 'below'),
      ...placePools(space, own.slice(poolsAbove), card, columns, lowerBox, 'above'),
    );
    const inlet = isCompact
      ? inletFromSide(coordinator, box, start, GROUP.gap / 2, centreOf(box).x < width / 2)
      : [topOf(coordinator)];
    placed.coordinators.push(coordinator);
    placed.groups.push({ box, inlet });
    placed.end = bottomOf(box).y;
  }
  return placed;
}

function fit({ outline, sizes, isHeatMap: asTiles }: Space, room: Size, cards: number, groups: number): Card {
  return asTiles ? fitTiles(cards, room) : fitCards(outline, sizes, room, { cards, groups });
}

/** The columns for so many boxes in few rows, if `most` fit side by side. One more row is worth a full last row. */
function columnsFor(count: number, most: number): number {
  const rows = Math.ceil(count / Math.max(1, Math.floor(most)));
  return Math.ceil(count / (count % rows > 0 && count % (rows + 1) === 0 ? rows + 1 : rows));
}

function gridSize({ width, height, gap }: Card, count: number, columns: number): Size {
  return { width: columns * (width + gap) - gap, height: Math.ceil(count / columns) * (height + gap) - gap };
}

/** Fills a block with pools, row by row. `side` is where their coordinator stands. */
function placePools(
  space: Space,
  pools: number[],
  card: Card,
  columns: number,
  block: Box,
  side: 'above' | 'below',
): PoolPlace[] {
  const { width, height, gap } = card;
  const edgeOf = side === 'above' ? topOf : bottomOf;
  const { y: edge } = edgeOf(block);
  return pools.map((pool, index) => {
    const [column, row] = [index % columns, Math.floor(index / columns)];
    const box = { x: block.x + column * (width + gap), y: block.y + row * (height + gap), width, height };
    const header = { ...box, height: 2 * HEADER_MIDDLE };
    const inlet =
      edgeOf(box).y === edge || space.isHeatMap
        ? [edgeOf(box)]
        : inletFromSide(header, box, edge, columns > 1 ? gap / 2 : GROUP.padding / 2, column < columns / 2);
    return { box, inlet, ...card.fill(box, pool) };
  });
}

/** A way that starts at the height `from`, runs along a box at a distance, and turns in to a part of that box. */
function inletFromSide(part: Box, box: Box, from: number, distance: number, isOnLeft: boolean): Point[] {
  const edgeOf = ({ x, width }: Box): number => (isOnLeft ? x + width : x);
  const x = edgeOf(box) + (isOnLeft ? distance : -distance);
  const { y } = centreOf(part);
  return [
    { x, y: from },
    { x, y: y + Math.sign(from - y) * distance },
    { x: edgeOf(box), y },
    { x: edgeOf(part), y },
  ];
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

/** Equal boxes about the middle of the picture. */
function rowOf(count: number, width: number, pitch: number, box: Omit<Box, 'x'>): Box[] {
  return Array.from({ length: count }, (_, index) => ({
    ...box,
    x: Math.round((width - box.width) / 2 + (index - (count - 1) / 2) * pitch),
  }));
}

/** As many rows as leave each coordinator room for its name. */
function coordinatorRows(count: number, width: number, y: number): Box[] {
  const room = width - 2 * MARGIN;
  const across = columnsFor(count, room / COORDINATOR.leastPitch);
  const pitch = Math.min(room / across, 1.4 * COORDINATOR.width);
  const size = { width: Math.min(COORDINATOR.width, pitch - COORDINATOR.gap), height: COORDINATOR.height };
  const row = rowOf(across, width, pitch, { ...size, y });
  return Array.from({ length: count }, (_, index) => ({
    ...row[index % across],
    y: y + Math.floor(index / across) * COORDINATOR.rowPitch,
  }));
}

/** Undefined for a pool that is dormant. */
function boxOf({ pools, coordinators, root }: Layout, { kind, number }: Actor): Box | undefined {
  if (kind === 'pool') return pools[number]?.box;
  return number === ROOT ? root : coordinators[number];
}

/** The way of a message from one actor to another. Undefined if one of them is a dormant pool. */
export function linkBetween(layout: Layout, from: Actor, to: Actor): Point[] | undefined {
  const [source, target] = [boxOf(layout, from), boxOf(layout, to)];
  if (!source || !target) return undefined;
  const rankOf = ({ kind, number }: Actor): number => (kind === 'pool' ? 2 : Number(number !== ROOT));
  if (rankOf(from) > rankOf(to)) return linkBetween(layout, to, from)?.reverse();
  if (rankOf(from) === rankOf(to)) {
    // A pool is entered at its upper edge, since in its midst a message would pass for a thread.
    const endOf = (box: Box): Point =>
      from.kind !== 'pool' ? centreOf(box) : { x: box.x + 0.85 * box.width, y: box.y };
    return bowBetween(endOf(source), endOf(target));
  }
  const inlet = (to.kind === 'pool' ? layout.pools : layout.groups)[to.number]?.inlet ?? [topOf(target)];
  const exit = inlet[0].y < source.y ? topOf(source) : bottomOf(source);
  return [...curveBetween(exit, inlet[0]), ...inlet.slice(1)];
}
