/** The colours that tell jobs apart, in a run's timeline and in the lab's picture. */
import { COLOURS, INDIGO, tint } from './palette.js';

const { blue, vermilion, green, purple, orange, black } = COLOURS;
/** Indigo itself would vanish on a dark page. */
const VIOLET = tint(INDIGO, 0.72);

export const STRONG = [blue, vermilion, green, purple, orange, VIOLET];
/** The same hues. Lightness tells these from the strong ones, whichever hues a reader can see. */
export const PALE = STRONG.map((colour) => tint(colour, 0.4));
export const JOB_COLOURS = [...STRONG, ...PALE];

/** For a job's number, on its colour. */
export function inkOn(colour: string): string {
  return [blue, vermilion, green, VIOLET].includes(colour) ? '#ffffff' : black;
}

/** Hands out positions in `JOB_COLOURS` to jobs as they begin, and takes them back as they end. */
export class JobColours {
  private readonly users = JOB_COLOURS.map(() => 0);
  /** By hue, when it was last given back. */
  private readonly releasedAt = STRONG.map(() => 0);
  private releases = 0;

  /** Takes the colour that the fewest jobs have. Ties go to a strong one, and then to the hue that has rested longest. */
  take(choices: readonly string[] = JOB_COLOURS): number {
    const { users, releasedAt } = this;
    const hueOf = (colour: number): number => colour % STRONG.length;
    const isPale = (colour: number): number => Number(colour >= STRONG.length);
    const usersOfHue = (colour: number): number =>
      users[hueOf(colour)] + users[hueOf(colour) + STRONG.length];
    const [colour] = choices
      .map((choice) => JOB_COLOURS.indexOf(choice))
      .sort(
        (one, other) =>
          users[one] - users[other] ||
          isPale(one) - isPale(other) ||
          usersOfHue(one) - usersOfHue(other) ||
          releasedAt[hueOf(one)] - releasedAt[hueOf(other)],
      );
    users[colour]++;
    return colour;
  }

  release(colour: number): void {
    this.users[colour]--;
    this.releasedAt[colour % STRONG.length] = ++this.releases;
  }
}
