/** The coordinators, their groups and links, and the marks of an actor that is paused or cut off. */
import { ROOT } from '../../core/model/observations.js';
import type { Actor } from '../../report/actors.js';
import { coordinatorIn, outagesIn, poolsIn } from '../live/frame.js';
import { CARD } from './arrange.js';
import { type Box, bottomOf, centreOf, inset, topOf } from './geometry.js';
import { linkBetween } from './layout.js';
import { coordinatorOf, outagesInWords, type Scene } from './scene.js';

/** More links than this would be a tangle. */
const MOST_LINKS = 64;
/** In a narrower box only some numbers would fit after the whole word. */
const LONG_NAME_WIDTH = 120;

const coordinator = (number: number): Actor => ({ kind: 'coordinator', number });

export function drawGroups({ pen, layout, selection }: Scene): void {
  for (const [number, { box }] of layout.groups.entries()) {
    pen.fill(box, 13, layout.isHeatMap ? pen.theme.card : pen.theme.idle);
    const isPicked = selection.coordinator === number;
    if (isPicked || layout.isHeatMap)
      pen.outline(inset(box, 0.5), 13, isPicked ? pen.theme.ink : pen.theme.line);
  }
}

export function drawLinks({ pen, layout, outline, frame }: Scene): void {
  const all = [...layout.coordinators.keys()];
  const toPools = layout.isHeatMap
    ? []
    : poolsIn(frame).flatMap((number) => {
        const own = coordinatorOf(number, outline, frame);
        return (own === undefined ? all : [own]).map((from): Actor[] => [
          coordinator(from),
          { kind: 'pool', number },
        ]);
      });
  const fromRoot = all.map((number) => [coordinator(ROOT), coordinator(number)]);
  for (const [from, to] of [...fromRoot, ...(toPools.length <= MOST_LINKS ? toPools : [])]) {
    const link = linkBetween(layout, from, to);
    if (!link) continue;
    if ([from, to].every((end) => outagesIn(frame, end).cutUntil === undefined))
      pen.line(link, pen.theme.line, 1.25);
    else pen.dashed(() => pen.line(link, pen.theme.alert, 1.25));
  }
}

export function drawCoordinators(scene: Scene): void {
  const { coordinators, root } = scene.layout;
  if (root) drawCoordinator(scene, ROOT, root, ['Root']);
  for (const [number, box] of coordinators.entries())
    drawCoordinator(
      scene,
      number,
      box,
      coordinators.length > 1
        ? [`Coordinator ${number}`, `C${number}`].slice(box.width < LONG_NAME_WIDTH ? 1 : 0)
        : ['Coordinator'],
    );
}

/** Its name is always there. What waits for it is counted in two badges on its upper edge. */
function drawCoordinator(scene: Scene, number: number, box: Box, names: string[]): void {
  const { pen, frame, selection } = scene;
  const { theme } = pen;
  const { undecided, unadmitted, unread, pausedUntil, cutUntil } = coordinatorIn(frame, number);
  const [waiting, isPaused, isPicked] = [
    undecided + unadmitted,
    pausedUntil !== undefined,
    selection.coordinator === number,
  ];
  const radius = box.height / 2;
  pen.fill(box, radius, isPaused ? theme.muted : theme.card);
  if (cutUntil === undefined) pen.outline(inset(box, 0.5), radius, theme.line);
  else drawCut(scene, box, radius);
  if (isPicked) pen.outline(inset(box, -2), radius + 2, theme.ink, 2);
  const state = outagesInWords({ pausedUntil, cutUntil });
  const wordings = state ? [...names.map((name) => `${name} · ${state}`), ...names] : names;
  const colour = isPaused ? theme.page : theme.ink;
  const size = box.width < 100 ? 12 : 13;
  pen.text(wordings, centreOf(box), { colour, weight: 600, size, align: 'center', room: box.width - 10 });

  const [y, room] = [box.y - 4, box.width / (unread > 0 && waiting > 0 ? 2 : 1)];
  if (unread > 0) pen.badge([`${unread} unread`, `${unread}`], { x: box.x, y }, theme.accent, 'left', room);
  if (waiting > 0)
    pen.badge([`${waiting} waiting`, `${waiting}`], { x: box.x + box.width, y }, theme.bad, 'right', room);
}

function drawCut({ pen }: Scene, box: Box, radius: number): void {
  pen.dashed(() => pen.outline(box, radius, pen.theme.alert, 2));
}

/** A paused pool's threads keep their places, so they are veiled lest they seem to run. Its loads stay readable. */
export function drawPoolOutages(scene: Scene, number: number, box: Box): void {
  const { pen, layout, frame } = scene;
  const { pausedUntil, cutUntil } = frame.pools[number];
  const radius = Math.min(10, box.width / 7);
  if (pausedUntil !== undefined) {
    const body = {
      ...inset(box, 2),
      y: box.y + CARD.header - 2,
      height: box.height - CARD.header - CARD.footer + 4,
    };
    const veil = layout.isHeatMap ? box : body;
    pen.withOpacity(0.7, () => pen.fill(veil, radius, pen.theme.card));
    if (layout.isHeatMap) pen.outline(inset(box, 0.5), radius, pen.theme.ink);
    drawPauseSign(scene, veil);
  }
  if (cutUntil !== undefined) drawCut(scene, box, radius);
  if (layout.isHeatMap) return;
  if (pausedUntil !== undefined) pen.badge(['paused'], topOf(box), pen.theme.muted, 'center', box.width);
  if (cutUntil !== undefined) pen.badge(['cut off'], bottomOf(box), pen.theme.bad, 'center', box.width);
}

function drawPauseSign({ pen }: Scene, box: Box): void {
  const { x, y } = centreOf(box);
  const height = Math.min(28, 0.6 * Math.min(box.width, box.height));
  const width = 0.3 * height;
  for (const left of [x - 1.4 * width, x + 0.4 * width])
    pen.fill({ x: left, y: y - height / 2, width, height }, width / 4, pen.theme.ink);
}
