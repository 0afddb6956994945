import { type Box, type Point, squareAbout } from './geometry.js';

const TOKENS = ['ink', 'muted', 'line', 'card', 'idle', 'well', 'page', 'accent', 'alert', 'bad'] as const;
/** The part of a box that lies left of the point which it is aligned to. */
const ALIGNMENT = { left: 0, center: 0.5, right: 1 };

/** The style sheet's colours, for the canvas. */
export type Theme = Record<(typeof TOKENS)[number] | 'font', string>;

export function themeOf(element: Element): Theme {
  const style = getComputedStyle(element);
  const colours = TOKENS.map((token) => [token, style.getPropertyValue(`--${token}`)]);
  return { ...Object.fromEntries(colours), font: style.fontFamily };
}

interface TextStyle {
  colour?: string;
  size?: number;
  weight?: number;
  align?: CanvasTextAlign;
  /** The width that it must fit in. */
  room?: number;
}

/** The few shapes that the picture is made of. */
export class Pen {
  constructor(
    private readonly context: CanvasRenderingContext2D,
    readonly theme: Theme,
  ) {}

  fill({ x, y, width, height }: Box, radius: number | number[], colour: string): void {
    const { context } = this;
    context.beginPath();
    context.roundRect(x, y, width, height, radius);
    context.fillStyle = colour;
    context.fill();
  }

  outline({ x, y, width, height }: Box, radius: number, colour: string, thickness = 1): void {
    this.context.beginPath();
    this.context.roundRect(x, y, width, height, radius);
    this.stroke(colour, thickness);
  }

  dot(centre: Point, radius: number, colour: string): void {
    this.fill(squareAbout(centre, 2 * radius), radius, colour);
  }

  line(points: readonly Point[], colour: string, thickness = 1): void {
    this.trace(points);
    this.stroke(colour, thickness);
  }

  polygon(points: readonly Point[], colour: string): void {
    this.trace(points);
    this.context.fillStyle = colour;
    this.context.fill();
  }

  /** The first of the wordings that fits, with its width. */
  fitting(wordings: string[], style: TextStyle): { wording: string; width: number } | undefined {
    const { context, theme } = this;
    const { size = 12, weight = 400, room = Infinity } = style;
    context.font = `${weight} ${size}px ${theme.font}`;
    for (const wording of wordings) {
      const { width } = context.measureText(wording);
      if (width <= room) return { wording, width };
    }
    return undefined;
  }

  /** Writes the first of the wordings that fits, and returns its width. */
  text(wordings: string[], { x, y }: Point, style: TextStyle = {}): number {
    const { colour = this.theme.muted, align = 'left' } = style;
    const fitting = this.fitting(wordings, style);
    if (!fitting) return 0;
    Object.assign(this.context, { fillStyle: colour, textAlign: align, textBaseline: 'middle' });
    this.context.fillText(fitting.wording, x, y);
    return fitting.width;
  }

  /** A few words on a coloured ground. `point` is the middle of its left side, of its right side or of the whole. */
  badge(wordings: string[], point: Point, ground: string, align: keyof typeof ALIGNMENT, room: number): void {
    const style = { colour: this.theme.page, size: 11, weight: 600, align: 'center' } as const;
    // A count must never be left out, even where it does not fit.
    const fitting =
      this.fitting(wordings, { ...style, room: room - 8 }) ?? this.fitting(wordings.slice(-1), style);
    if (!fitting) return;
    const width = Math.max(15, fitting.width + 8);
    const box = { x: point.x - ALIGNMENT[align] * width, y: point.y - 7.5, width, height: 15 };
    this.fill(box, 7.5, ground);
    this.text([fitting.wording], { x: box.x + width / 2, y: point.y + 0.5 }, style);
  }

  dashed(draw: () => void): void {
    this.context.setLineDash([5, 4]);
    draw();
    this.context.setLineDash([]);
  }

  withOpacity(opacity: number, draw: () => void): void {
    const before = this.context.globalAlpha;
    this.context.globalAlpha *= opacity;
    draw();
    this.context.globalAlpha = before;
  }

  private trace(points: readonly Point[]): void {
    this.context.beginPath();
    for (const { x, y } of points) this.context.lineTo(x, y);
  }

  private stroke(strokeStyle: string, lineWidth: number): void {
    Object.assign(this.context, { strokeStyle, lineWidth, lineJoin: 'round' });
    this.context.stroke();
  }
}
