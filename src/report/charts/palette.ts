import type { TimeSplit } from '../../core/statistics/result.js';

/** Okabe and Ito's colours, which stay apart under the common kinds of colour blindness. */
export const COLOURS = {
  blue: '#0072b2',
  vermilion: '#d55e00',
  green: '#009e73',
  purple: '#cc79a7',
  orange: '#e69f00',
  sky: '#56b4e9',
  black: '#1b1b1b',
} as const;

/** From Paul Tol's muted scheme, for where black and sky blue will not do. */
export const INDIGO = '#332288';
export const GREY = '#767676';
export const PALE_GREY = '#e8e8e8';

/** For the parts of the processors' time. */
export const PART_COLOURS: Record<keyof TimeSplit | 'idle', string> = {
  useful: COLOURS.blue,
  inPool: COLOURS.orange,
  spanning: COLOURS.vermilion,
  memoryStall: COLOURS.sky,
  runQueue: COLOURS.green,
  cacheLoad: COLOURS.purple,
  // No run has both of these two.
  alignment: COLOURS.black,
  move: COLOURS.black,
  idle: PALE_GREY,
};

/** No job has either of these. */
export const OUTAGE_COLOURS = { pause: '#cfcfcf', cut: '#b2182b' } as const;

const SYMBOLS = ['circle', 'square', 'triangle', 'diamond', 'star', 'wye', 'cross'] as const;

/** Each series differs in shape too, so that a chart survives printing in grey. */
export const SERIES_STYLES = Object.values(COLOURS).map((colour, index) => ({
  colour,
  symbol: SYMBOLS[index],
}));

/** A colour mixed with white. `strength` is the colour's part, from 0 to 1. */
export function tint(colour: string, strength: number): string {
  return colour.replace(/\w\w/g, (channel) =>
    Math.round(255 - strength * (255 - Number.parseInt(channel, 16)))
      .toString(16)
      .padStart(2, '0'),
  );
}
