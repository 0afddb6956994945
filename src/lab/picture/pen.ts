import type { Box, Point } from './geometry.js';

const TOKENS = ['ink', 'muted', 'line', 'card', 'idle', 'well', 'accent', 'alert'] as const;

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

  dot({ x, y }: Point, radius: number, colour: string): void {
    this.fill({ x: x - radius, y: y - radius, width: 2 * radius, height: 2 * radius }, radius, colour);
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

  /** Writes the first of the wordings that fits, and returns its width. */
  text(wordings: string[], { x, y }: Point, style: TextStyle = {}): number {
    const { context, theme } = this;
    const { colour = theme.muted, size = 12, weight = 400, align = 'left', room = Infinity } = style;
    context.font = `${weight} ${size}px ${theme.font}`;
    for (const wording of wordings) {
      const { width } = context.measureText(wording);
      if (width > room) continue;
      Object.assign(context, { fillStyle: colour, textAlign: align, textBaseline: 'middle' });
      context.fillText(wording, x, y);
      return width;
    }
    return 0;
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
