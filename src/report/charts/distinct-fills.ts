import { PALE_GREY, tint } from './palette.js';

type Channels = [red: number, green: number, blue: number];

/** From Paul Tol's light scheme, which is made for labelled cells, and a violet. */
const FIRST_FILLS = ['#77aadd', '#ee8866', '#44bb99', '#eedd88', '#bb88dd', '#bbcc33', '#ffaabb', '#99ddff'];
/** The page and the boxes that squares are drawn on. */
const BACKGROUNDS = ['#ffffff', PALE_GREY];
/** Black text can be read on a colour of this luma, out of 255. */
const LEAST_LUMA = 140;
/** Colours this far apart are told apart at a glance. */
const CLEAR_DISTANCE = 150;

/**
 * Pale colours, no two alike, for up to 2,048 things. After the first few, each is the candidate that is farthest from
 * all before it (Glasbey's method). They come closer as their number grows, but each stays clear of the one just before.
 */
export function distinctFills(count: number): string[] {
  const candidates = Array.from({ length: 16 ** 3 }, (_, index) => {
    const colour = tint(`#${index.toString(16).padStart(3, '0').replace(/./g, '$&$&')}`, 0.55);
    return { colour, channels: channelsOf(colour), nearest: Infinity };
  }).filter(({ channels: [r, g, b] }) => 0.21 * r + 0.72 * g + 0.07 * b >= LEAST_LUMA);
  const avoid = (colour: string): void => {
    const taken = channelsOf(colour);
    for (const each of candidates) each.nearest = Math.min(each.nearest, distance(each.channels, taken));
  };
  const fills = [...FIRST_FILLS];
  [...BACKGROUNDS, ...fills].forEach(avoid);
  while (fills.length < count) {
    const previous = channelsOf(fills[fills.length - 1]);
    const { colour } = candidates
      .filter(({ channels }) => distance(channels, previous) >= CLEAR_DISTANCE)
      .reduce((best, each) => (each.nearest > best.nearest ? each : best));
    fills.push(colour);
    avoid(colour);
  }
  return fills.slice(0, count);
}

function channelsOf(colour: string): Channels {
  return [1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16)) as Channels;
}

/** Weighted for the eye, which notices green most. */
function distance(one: Channels, other: Channels): number {
  return Math.sqrt(
    3 * (one[0] - other[0]) ** 2 + 4 * (one[1] - other[1]) ** 2 + 2 * (one[2] - other[2]) ** 2,
  );
}
