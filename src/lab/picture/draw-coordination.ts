/** The coordinators, their links, and the messages on those. */
import { NO_JOB } from '../../core/model/messages.js';
import { COORDINATOR, type MessagePassed } from '../../core/model/observations.js';
import { type Box, centreOf, inset, type Point, pointAlong } from './geometry.js';
import { linkFromRoot, linkToPool } from './layout.js';
import type { Scene } from './scene.js';

/** More links than this would be a tangle. */
const MOST_LINKS = 64;

export function drawLinks({ pen, layout, outline }: Scene): void {
  const { coordinators, pools } = layout;
  const isShared = outline.scenario.coordination.structure === 'shared';
  const links = [...coordinators.keys()].map((coordinator) => linkFromRoot(layout, coordinator));
  if (!outline.isHeatMap && pools.length * (isShared ? coordinators.length : 1) <= MOST_LINKS) {
    for (const pool of pools.keys()) {
      const own = isShared
        ? [...coordinators.keys()]
        : [Math.floor((pool * coordinators.length) / pools.length)];
      links.push(...own.map((coordinator) => linkToPool(layout, coordinator, pool)));
    }
  }
  for (const link of links) if (link) pen.line(link, pen.theme.line, 1.25);
}

export function drawCoordinators(scene: Scene): void {
  const { coordinators, root } = scene.layout;
  const { undecided, awaitingAdmission } = scene.frame;
  if (root) drawCoordinator(scene, root, ['Root'], undecided[coordinators.length]);
  if (coordinators.length === 1)
    drawCoordinator(scene, coordinators[0], ['Coordinator'], undecided[0] + awaitingAdmission);
  else
    for (const [number, box] of coordinators.entries())
      drawCoordinator(scene, box, [`Coordinator ${number}`, `C${number}`, `${number}`], undecided[number]);
}

function drawCoordinator({ pen }: Scene, box: Box, names: string[], waiting: number): void {
  const { theme } = pen;
  const radius = Math.min(box.height, box.width) / 2;
  pen.fill(box, radius, theme.card);
  pen.outline(inset(box, 0.5), radius, waiting > 0 ? theme.alert : theme.line);
  const wordings =
    waiting > 0
      ? [...names.flatMap((name) => [`${name} · ${waiting} waiting`, `${name} +${waiting}`]), `+${waiting}`]
      : names;
  pen.text(wordings, centreOf(box), {
    colour: theme.ink,
    weight: 600,
    size: 13,
    align: 'center',
    room: box.width - 10,
  });
}

function pathOf({ layout }: Scene, { pool, coordinator }: MessagePassed): Point[] | undefined {
  return pool === COORDINATOR ? linkFromRoot(layout, coordinator) : linkToPool(layout, coordinator, pool);
}

/** A dot at the place that a message has reached. One that is about no job is small and grey. */
export function drawMessage(scene: Scene, message: MessagePassed): void {
  const { pen, frame } = scene;
  const { job, time, arrivesAt, toPool } = message;
  const path = pathOf(scene, message);
  if (!path) return;
  const part = (frame.time - time) / (arrivesAt - time);
  const point = pointAlong(path, toPool ? part : 1 - part);
  const radius = scene.outline.isHeatMap ? 3 : 5.5;
  pen.withOpacity(scene.opacityOf(job), () => {
    if (job === NO_JOB) return pen.dot(point, radius * 0.55, pen.theme.muted);
    pen.dot(point, radius + 1.5, pen.theme.card);
    pen.dot(point, radius, scene.colourOf(job));
  });
}

/** A message that took no time has no place between its ends, so its whole link lights up. */
export function drawFlash(scene: Scene, message: MessagePassed, brightness: number): void {
  const { pen } = scene;
  const path = pathOf(scene, message);
  const colour = message.job === NO_JOB ? pen.theme.muted : scene.colourOf(message.job);
  if (!path) return;
  pen.withOpacity(brightness * scene.opacityOf(message.job), () => {
    pen.line(path, colour, 2.5);
    pen.dot(path[message.toPool ? path.length - 1 : 0], 4.5, colour);
  });
}
