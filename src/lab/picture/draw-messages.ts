/** Messages on their way, and the traces that they leave when that way was too quick to see. */
import { NO_JOB } from '../../core/model/messages.js';
import type { MessageFrame } from '../live/frame.js';
import { inset, type Point, pointAlong, squareAbout } from './geometry.js';
import { linkBetween } from './layout.js';
import type { Scene } from './scene.js';

/** A lost message gets this far along its link. */
const LOST_AT = 0.5;
/** Of a message's threads, so many are drawn, and the rest are counted. */
const MOST_THREADS = 9;

/** The part of its way that a message has behind it. */
function progressOf({ leavesAt, reachesAt }: MessageFrame, time: number): number {
  if (time >= reachesAt) return 1;
  return time <= leavesAt ? 0 : (time - leavesAt) / (reachesAt - leavesAt);
}

const colourOf = (scene: Scene, { job }: MessageFrame): string =>
  job === NO_JOB ? scene.pen.theme.muted : scene.colourOf(job);

/** A message that carries threads is as strong as the strongest of them. */
const opacityOf = (scene: Scene, { job, threads }: MessageFrame): number =>
  threads.reduce((most, own) => Math.max(most, scene.opacityOf(own)), scene.opacityOf(job));

export function drawMessages(scene: Scene): void {
  const { messages, time } = scene.frame;
  const underWay = messages.filter(({ arrivesAt }) => arrivesAt > time);
  // Threads go on top of the dots.
  for (const message of underWay.sort((one, other) => one.threads.length - other.threads.length))
    drawMessage(scene, message);
}

/** A dot at the place that a message has reached. One that is about no job is small and grey. */
function drawMessage(scene: Scene, message: MessageFrame): void {
  const { pen, frame, layout } = scene;
  const { from, to, job, threads, isLost } = message;
  const path = linkBetween(layout, from, to);
  if (!path) return;
  const part = progressOf(message, frame.time);
  const radius = layout.isHeatMap ? 3 : 5.5;
  pen.withOpacity(opacityOf(scene, message), () => {
    const isMoving = frame.time >= message.leavesAt && part < 1;
    if (isMoving && threads.length > 0) drawArrow(scene, path);
    // Two pools have no link that is always drawn, and a dot over a third pool would seem to belong to that.
    else if (isMoving && from.kind === 'pool' && to.kind === 'pool' && !layout.isHeatMap)
      pen.withOpacity(0.3, () => pen.line(path, pen.theme.muted));
    if (isLost && part >= LOST_AT) return drawCross(scene, pointAlong(path, LOST_AT));
    const point = pointAlong(path, part);
    if (threads.length > 0) return drawThreads(scene, threads, point);
    const size = job === NO_JOB ? 0.55 * radius : radius;
    pen.dot(point, size + 1.25, pen.theme.card);
    pen.dot(point, size, colourOf(scene, message));
  });
}

/** Whether a message is still shown for a moment after its way has ended. */
export function leavesTrace({ kind, isLost, sentAt, arrivesAt }: MessageFrame, isHeatMap: boolean): boolean {
  return isLost || kind === 'threads' || (sentAt === arrivesAt && !isHeatMap);
}

/** A loss leaves its cross, and a move its arrow. A message that took no time lights up its whole link. */
export function drawTrace(scene: Scene, message: MessageFrame, brightness: number): void {
  const { pen, layout } = scene;
  const path = linkBetween(layout, message.from, message.to);
  if (!path) return;
  pen.withOpacity(brightness * opacityOf(scene, message), () => {
    if (message.isLost) return drawCross(scene, pointAlong(path, LOST_AT));
    if (message.kind === 'threads') return drawArrow(scene, path);
    pen.line(path, colourOf(scene, message), 2.5);
    pen.dot(path[path.length - 1], 4.5, colourOf(scene, message));
  });
}

function drawCross({ pen, layout }: Scene, { x, y }: Point): void {
  const reach = layout.isHeatMap ? 3 : 4.5;
  pen.dot({ x, y }, 1.7 * reach, pen.theme.card);
  for (const side of [-reach, reach]) {
    const ends = [-1, 1].map((sign) => ({ x: x + sign * side, y: y + sign * reach }));
    pen.line(ends, pen.theme.bad, 2.25);
  }
}

function drawArrow({ pen }: Scene, path: Point[]): void {
  const [before, tip] = path.slice(-2);
  const angle = Math.atan2(before.y - tip.y, before.x - tip.x);
  const barbs = [-0.4, 0.4].map((turn) => ({
    x: tip.x + 10 * Math.cos(angle + turn),
    y: tip.y + 10 * Math.sin(angle + turn),
  }));
  pen.line(path, pen.theme.card, 4);
  pen.line(path, pen.theme.ink, 1.5);
  pen.polygon([tip, ...barbs], pen.theme.ink);
}

/** A small box of squares, one for each thread. */
function drawThreads(scene: Scene, jobs: number[], centre: Point): void {
  const { pen, layout } = scene;
  const drawn = jobs.slice(0, MOST_THREADS);
  const pitch = layout.isHeatMap ? 6 : 11;
  const columns = Math.ceil(Math.sqrt(drawn.length));
  const height = pitch * Math.ceil(drawn.length / columns);
  const box = { ...squareAbout(centre, pitch * columns), y: centre.y - height / 2, height };
  pen.fill(inset(box, -2), 4, pen.theme.card);
  pen.outline(inset(box, -2), 4, pen.theme.ink);
  for (const [index, job] of drawn.entries()) {
    const [x, y] = [box.x + pitch * (index % columns), box.y + pitch * Math.floor(index / columns)];
    pen.fill(inset({ x, y, width: pitch, height: pitch }, 1), 2, scene.colourOf(job));
  }
  if (jobs.length > drawn.length)
    pen.badge([`${jobs.length}`], { x: box.x + box.width, y: box.y - 4 }, pen.theme.ink, 'center', Infinity);
}
