/** What is inside a pool: threads on processors and in the queue, or the shares of a fluid. */

import { inkOn } from '../../report/charts/job-colours.js';
import type { PoolFrame } from '../live/frame.js';
import { bandsIn, floorOf, pileIn, presentIn } from './cells.js';
import type { Look } from './fades.js';
import { type Box, centreOf, inset } from './geometry.js';
import type { PoolPlace } from './layout.js';
import type { Scene } from './scene.js';

const LEAST_LABELLED_CELL = 25;

const faceOf = (cell: Box): Box => inset(cell, Math.max(1, Math.round(cell.width / 16)));
const radiusOf = (cell: Box): number => cell.width / 6;

function drawLabel({ pen, colourOf, opacityOf }: Scene, job: number, face: Box): void {
  if (face.height < LEAST_LABELLED_CELL || opacityOf(job) < 1) return;
  const style = {
    colour: inkOn(colourOf(job)),
    align: 'center',
    size: face.height > 36 ? 12 : 10,
    room: face.width - 3,
  } as const;
  pen.text([String(job)], centreOf(face), style);
}

/** A thread that has moved here has a dark corner. */
function drawGuestMark({ pen }: Scene, { x, y, width, height }: Box): void {
  const side = Math.min(width, 3 + 0.3 * height);
  const corner = { x: x + width, y };
  pen.polygon([corner, { x: corner.x - side, y }, { x: corner.x, y: y + side }], pen.theme.ink);
}

function drawThread(scene: Scene, cell: Box, { colour, opacity, isRound, isGuest }: Look): void {
  scene.pen.withOpacity(opacity, () => {
    scene.pen.fill(faceOf(cell), isRound ? cell.width / 2 : radiusOf(cell), colour);
    if (isGuest) drawGuestMark(scene, faceOf(cell));
  });
}

/** A master thread is round, and a parallel one square. */
export function drawProcessors(scene: Scene, number: number, { cells }: PoolPlace): void {
  const { pen, frame, selection } = scene;
  for (const [index, { job, phase, isGuest, number: processor }] of presentIn(
    frame.pools[number],
  ).entries()) {
    const cell = cells[index];
    if (!cell) break;
    const face = faceOf(cell);
    pen.fill(face, radiusOf(cell), pen.theme.idle);
    const look =
      job === null
        ? undefined
        : { colour: scene.colourOf(job), opacity: scene.opacityOf(job), isRound: phase !== 'para', isGuest };
    const { before, progress } = scene.fades.follow(cell, job, look);
    if (before && progress < 1) pen.withOpacity(1 - progress ** 2, () => drawThread(scene, cell, before));
    if (look) pen.withOpacity(progress, () => drawThread(scene, cell, look));
    if (job !== null) pen.withOpacity(progress, () => drawLabel(scene, job, face));
    if (job === selection.job)
      pen.outline(inset(face, 0.5), look?.isRound ? face.width / 2 : radiusOf(cell), pen.theme.ink);
    if (selection.pool === number && selection.processor === processor) {
      pen.outline(inset(face, -1.5), radiusOf(cell) + 1, pen.theme.ink, 2);
    }
  }
}

export function drawPile(scene: Scene, pool: PoolFrame, place: PoolPlace, pile: Box): void {
  const { pen } = scene;
  const floor = floorOf(pile);
  pen.fill({ ...pile, y: floor, height: 1.5 }, 1, pen.theme.line);
  if (pool.queue.length === 0) {
    const style = { align: 'center', size: 11, room: pile.width } as const;
    pen.withOpacity(0.7, () =>
      pen.text(['run queue', 'queue'], { x: pile.x + pile.width / 2, y: floor - 9 }, style),
    );
  }
  for (const { job, isGuest, box } of pileIn(pool, place)) {
    const face = inset(box, box.width / 10);
    pen.withOpacity(scene.opacityOf(job), () => {
      pen.fill(face, box.width / 5, scene.colourOf(job));
      if (isGuest) drawGuestMark(scene, face);
    });
  }
}

/** Each job is one band over the cells, as long as its share. Its pale end is the time that it waits for memory. */
export function drawShares(scene: Scene, pool: PoolFrame, place: PoolPlace): void {
  const { pen } = scene;
  const [first] = place.cells;
  const margin = faceOf(first).x - first.x;
  for (const cell of place.cells) pen.fill(faceOf(cell), radiusOf(cell), pen.theme.idle);
  for (const { job, stall, isGuest, box } of bandsIn(pool, place)) {
    const band = { ...inset(box, margin), width: Math.max(1, box.width - 2 * margin) };
    const working = { ...band, width: band.width * (1 - stall) };
    const radius = radiusOf(first);
    pen.fill(box, 0, place.nodes.length > 0 ? pen.theme.well : pen.theme.card);
    pen.withOpacity(scene.opacityOf(job), () => {
      pen.withOpacity(0.36, () => pen.fill(band, radius, scene.colourOf(job)));
      pen.fill(working, stall > 0.02 ? [radius, 0, 0, radius] : radius, scene.colourOf(job));
      if (isGuest) drawGuestMark(scene, band);
      drawLabel(scene, job, { ...working, width: Math.min(working.height, working.width) });
    });
  }
}
