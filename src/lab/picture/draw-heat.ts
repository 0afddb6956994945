import { COLOURS } from '../../report/charts/palette.js';
import { type Box, centreOf, inset } from './geometry.js';
import type { Scene } from './scene.js';

const LEAST_LABELLED_TILE = 26;

/** Idle to full is a deepening blue, and beyond that it turns vermilion. */
function drawHeat({ pen }: Scene, box: Box, loadPerProcessor: number): void {
  const radius = box.width / 7;
  const isCrowded = loadPerProcessor > 1;
  const strength = isCrowded ? Math.min(1, 0.1 + 0.45 * loadPerProcessor) : loadPerProcessor;
  pen.fill(box, radius, pen.theme.idle);
  pen.withOpacity(strength, () => pen.fill(box, radius, isCrowded ? COLOURS.vermilion : COLOURS.blue));
}

/** A pool as one tile. Its corner has the colour of the load that is believed, and so shows only when that is wrong. */
export function drawTile(scene: Scene, number: number, box: Box): void {
  const { pen, frame, selection } = scene;
  const { load, size, believed, pausedUntil } = frame.pools[number];
  const followed = frame.followed && frame.followed.state !== 'ended' ? frame.followed.pools : [];
  pen.withOpacity(followed.length === 0 || followed.includes(number) ? 1 : 0.3, () => {
    drawHeat(scene, box, load / size);
    const furthest =
      believed?.toSorted((one, other) => Math.abs(other - load) - Math.abs(one - load))[0] ?? load;
    if (furthest !== load && box.width >= 12) {
      const side = box.width / 3.4;
      drawHeat(
        scene,
        { x: box.x + box.width - 1.2 * side, y: box.y + 0.2 * side, width: side, height: side },
        furthest / size,
      );
    }
    const colour = load / size > 0.7 && (load <= size || load / size > 1.6) ? '#ffffff' : pen.theme.ink;
    if (box.width >= LEAST_LABELLED_TILE && pausedUntil === undefined) {
      const size = box.width < 40 ? 10 : 12;
      pen.text([String(load)], centreOf(box), { colour, size, align: 'center', room: box.width - 2 });
    }
  });
  if (selection.pool === number) pen.outline(inset(box, -1), box.width / 6, pen.theme.ink, 2);
}
