import { COLOURS, GREY, INDIGO, tint } from '../../report/charts/palette.js';

const { blue, orange, green, purple, vermilion, sky } = COLOURS;
/** Indigo itself would vanish on a dark page. */
const VIOLET = tint(INDIGO, 0.72);
const STRONG = [blue, orange, green, purple, vermilion, sky, VIOLET];

/** Pale blue would pass for sky blue, so grey takes its place. */
const PALE = [
  ...[orange, green, vermilion, purple, INDIGO].map((colour) => tint(colour, 0.42)),
  GREY,
  tint(sky, 0.5),
];

/** By the number that the live run gives a job. */
export const JOB_COLOURS = [...STRONG, ...PALE];

/** For a job's number, on its colour. */
export function inkOn(colour: string): string {
  return [blue, green, vermilion, VIOLET, GREY].includes(colour) ? '#ffffff' : COLOURS.black;
}

const TOKENS = ['ink', 'muted', 'line', 'card', 'idle', 'well', 'accent', 'alert'] as const;

/** The style sheet's colours, for the canvas. */
export type Theme = Record<(typeof TOKENS)[number] | 'font', string>;

export function themeOf(element: Element): Theme {
  const style = getComputedStyle(element);
  const colours = TOKENS.map((token) => [token, style.getPropertyValue(`--${token}`)]);
  return { ...Object.fromEntries(colours), font: style.fontFamily };
}
