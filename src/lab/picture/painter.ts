import { JOB_COLOURS } from '../../report/charts/job-colours.js';
import { type Frame, isHeatMap, type MessageFrame, type Selection, sizesIn } from '../live/frame.js';
import type { Outline } from '../scenario/outline.js';
import { selectionAt } from './cells.js';
import { drawCoordinators, drawGroups, drawLinks, drawPoolOutages } from './draw-coordination.js';
import { drawTile } from './draw-heat.js';
import { drawMessages, drawTrace, leavesTrace } from './draw-messages.js';
import { drawCard, drawSockets } from './draw-pool.js';
import { drawPile, drawProcessors, drawShares } from './draw-threads.js';
import { Fades } from './fades.js';
import type { Point } from './geometry.js';
import { type Layout, layOut } from './layout.js';
import { Pen, type Theme, themeOf } from './pen.js';
import type { Scene } from './scene.js';

const TRACE = { milliseconds: 900, most: 16 };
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
  private traces: { message: MessageFrame; at: number }[] = [];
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
    const now = performance.now();
    this.noteTraces(view, now);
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
    this.fades.advanceTo({ milliseconds: now, jobTimes: frame.time / outline.jobTicks });
    drawSockets(scene);
    drawGroups(scene);
    drawLinks(scene);
    drawPools(scene);
    for (const { message, at } of this.traces)
      drawTrace(scene, message, view.isPlaying ? 1 - (now - at) / TRACE.milliseconds : 1);
    drawMessages(scene);
    drawCoordinators(scene);
  }

  /** While it plays, a trace fades. While it is paused, only those of the present instant show. */
  private noteTraces({ outline, frame, isPlaying }: View, at: number): void {
    const before = this.shown?.view;
    const isGoingOn = outline === before?.outline && frame.time >= before.frame.time;
    const asTiles = isHeatMap(sizesIn(frame));
    const fresh = (frame === before?.frame ? [] : frame.messages)
      .filter(({ arrivesAt }) => (isGoingOn ? arrivesAt <= frame.time : arrivesAt === frame.time))
      .filter((message) => leavesTrace(message, asTiles));
    this.traces = [...(isGoingOn ? this.traces : []), ...fresh.map((message) => ({ message, at }))]
      .filter((own) => (isPlaying ? at - own.at < TRACE.milliseconds : own.message.arrivesAt === frame.time))
      .slice(-TRACE.most);
  }

  private layoutFor(view: View): Layout {
    const { shown, room } = this;
    const sizes = sizesIn(view.frame);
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
    const pool = scene.frame.pools[number];
    if (scene.layout.isHeatMap) drawTile(scene, number, place.box);
    else {
      drawCard(scene, number, place);
      if (place.pile) {
        drawProcessors(scene, number, place);
        drawPile(scene, pool, place, place.pile);
      } else drawShares(scene, pool, place);
    }
    drawPoolOutages(scene, number, place.box);
  }
}
