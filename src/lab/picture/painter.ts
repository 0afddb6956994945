import type { MessagePassed } from '../../core/model/observations.js';
import { JOB_COLOURS } from '../../report/charts/job-colours.js';
import type { Frame, Selection } from '../live/frame.js';
import type { Outline } from '../scenario/outline.js';
import { selectionAt } from './cells.js';
import { drawCoordinators, drawFlash, drawLinks, drawMessage } from './draw-coordination.js';
import { drawTile } from './draw-heat.js';
import { drawCard, drawSockets } from './draw-pool.js';
import { drawPile, drawProcessors, drawShares } from './draw-threads.js';
import { Fades } from './fades.js';
import type { Point } from './geometry.js';
import { centreOf } from './geometry.js';
import { type Layout, layOut } from './layout.js';
import { Pen, type Theme, themeOf } from './pen.js';
import type { Scene } from './scene.js';

const FLASH = { milliseconds: 900, most: 12 };
const UNFOLLOWED_OPACITY = 0.2;

export interface View {
  outline: Outline;
  frame: Frame;
  selection: Selection;
  isPlaying: boolean;
}

/** Draws frames on a canvas, which fills its parent's width and at least its parent's least height. */
export class Painter {
  private readonly fades = new Fades();
  private theme: Theme;
  private shown: { view: View; layout: Layout; sizes: string } | undefined;
  private flashes: { message: MessagePassed; at: number }[] = [];
  private room = { width: 0, height: 0 };

  constructor(private readonly canvas: HTMLCanvasElement) {
    this.theme = themeOf(canvas);
  }

  /** Follows a change of the page's size or colours. */
  refresh(): void {
    const parent = this.canvas.parentElement as HTMLElement;
    const view = this.shown?.view;
    this.room = { width: parent.clientWidth, height: Number.parseFloat(getComputedStyle(parent).minHeight) };
    this.theme = themeOf(this.canvas);
    this.shown = undefined;
    if (view) this.draw(view);
  }

  selectionAt(point: Point): Selection {
    return this.shown ? selectionAt(this.shown.layout, this.shown.view.frame, point) : {};
  }

  draw(view: View): void {
    const { outline, frame, selection } = view;
    this.noteFlashes(view);
    const layout = this.layoutFor(view);
    const colours = new Map(frame.jobs.map(({ job, colour }) => [job, JOB_COLOURS[colour]]));
    const followed = colours.has(selection.job as number) ? selection.job : undefined;
    const scene: Scene = {
      pen: this.blankPage(layout),
      fades: this.fades,
      outline,
      layout,
      frame,
      selection,
      colourOf: (job) => colours.get(job) ?? this.theme.muted,
      opacityOf: (job) => (followed === undefined || job === followed ? 1 : UNFOLLOWED_OPACITY),
    };
    drawSockets(scene);
    drawLinks(scene);
    drawPools(scene);
    drawPauses(scene);
    drawCoordinators(scene);
    for (const { message, at } of this.flashes) {
      drawFlash(
        scene,
        message,
        view.isPlaying ? Math.max(0, 1 - (performance.now() - at) / FLASH.milliseconds) : 1,
      );
    }
    for (const message of frame.messages) if (message.arrivesAt > frame.time) drawMessage(scene, message);
  }

  /** While it plays, a flash fades. While it is paused, only those of the present instant show. */
  private noteFlashes({ outline, frame, isPlaying }: View): void {
    const at = performance.now();
    const before = this.shown?.view;
    const isGoingOn = outline === before?.outline && frame.time >= before.frame.time;
    const instant = frame.messages.filter(({ time, arrivesAt }) => time === arrivesAt && time <= frame.time);
    const fresh =
      outline.isHeatMap || frame === before?.frame
        ? []
        : instant.filter(({ time }) => isGoingOn || time === frame.time);
    this.flashes = [...(isGoingOn ? this.flashes : []), ...fresh.map((message) => ({ message, at }))]
      .filter((flash) => (isPlaying ? at - flash.at < FLASH.milliseconds : flash.message.time === frame.time))
      .slice(-FLASH.most);
  }

  private layoutFor(view: View): Layout {
    const { shown, room } = this;
    const sizes = view.frame.pools.map(({ size }) => size);
    const isSame = shown?.view.outline === view.outline && shown.sizes === String(sizes);
    const layout = isSame
      ? shown.layout
      : layOut(view.outline, sizes, Math.max(200, room.width), room.height);
    if (!isSame || !view.isPlaying) this.fades.clear();
    this.shown = { view, layout, sizes: String(sizes) };
    return layout;
  }

  private blankPage({ width, height }: Layout): Pen {
    const { canvas } = this;
    const pixels = {
      width: Math.round(width * devicePixelRatio),
      height: Math.round(height * devicePixelRatio),
    };
    if (canvas.width !== pixels.width || canvas.height !== pixels.height) Object.assign(canvas, pixels);
    canvas.style.height = `${height}px`;
    const context = canvas.getContext('2d') as CanvasRenderingContext2D;
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    context.clearRect(0, 0, width, height);
    return new Pen(context, this.theme);
  }
}

function drawPools(scene: Scene): void {
  for (const [number, place] of scene.layout.pools.entries()) {
    if (!place) continue;
    if (scene.outline.isHeatMap) {
      drawTile(scene, number, place.box);
      continue;
    }
    const pool = scene.frame.pools[number];
    drawCard(scene, number, place);
    if (place.pile) {
      drawProcessors(scene, number, place);
      drawPile(scene, pool, place.pile, place.cells[0].width);
    } else drawShares(scene, pool, place);
  }
}

/** A paused pool's threads keep their places, so it is veiled lest they seem to run. */
function drawPauses({ pen, layout, frame }: Scene): void {
  for (const [number, place] of layout.pools.entries()) {
    if (!place || !frame.pools[number].isPaused) continue;
    const { box } = place;
    pen.withOpacity(0.85, () => pen.fill(box, Math.min(10, box.width / 7), pen.theme.card));
    pen.text(['paused', '‖'], centreOf(box), {
      colour: pen.theme.ink,
      weight: 600,
      size: 13,
      align: 'center',
      room: box.width,
    });
  }
}
