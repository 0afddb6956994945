import { COLOURS, INDIGO, tint } from '../charts/palette.js';
import { isSpanning, type SeenJob } from './seen-jobs.js';

export const STRONG = [
  COLOURS.blue,
  COLOURS.vermilion,
  COLOURS.green,
  COLOURS.purple,
  COLOURS.orange,
  INDIGO,
];
/** Lightness tells the two kinds of job apart, whichever hues a reader can see. */
export const PALE = STRONG.map((colour) => tint(colour, 0.36));

/** Each job takes a colour that no running job has, if there is one, and of those the hue that has rested longest. */
export function jobColours(jobs: Iterable<SeenJob>): Map<number, string> {
  const usedUntil = new Map([...STRONG, ...PALE].map((colour) => [colour, -1]));
  const until = (colour: string): number => usedUntil.get(colour) as number;
  const hueUntil = (hue: number): number => Math.max(until(STRONG[hue]), until(PALE[hue]));
  const colours = new Map<number, string>();
  for (const job of [...jobs].sort((one, other) => one.firstRan - other.firstRan)) {
    const palette = isSpanning(job) ? STRONG : PALE;
    const overlap = (hue: number): number => Math.max(0, until(palette[hue]) - job.firstRan);
    const [hue] = [...palette.keys()].sort(
      (one, other) => overlap(one) - overlap(other) || hueUntil(one) - hueUntil(other),
    );
    colours.set(job.number, palette[hue]);
    // One more, so that a crowd of jobs which end together still takes turns.
    usedUntil.set(palette[hue], Math.max(until(palette[hue]) + 1, job.lastRan));
  }
  return colours;
}
