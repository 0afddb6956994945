/** The picture has this many strong colours, and then as many pale ones. */
export const HUES = 7;

/** Gives each job a colour that the fewest running jobs have: a strong one if it can, and the longest rested. */
export class JobColours {
  private readonly colours = Array.from({ length: 2 * HUES }, (_, number) => ({
    number,
    users: 0,
    releasedAt: 0,
  }));
  private releases = 0;

  take(): number {
    const isPale = ({ number }: { number: number }): number => Number(number >= HUES);
    const [colour] = this.colours.toSorted(
      (one, other) =>
        one.users - other.users || isPale(one) - isPale(other) || one.releasedAt - other.releasedAt,
    );
    colour.users++;
    return colour.number;
  }

  release(number: number): void {
    this.colours[number].users--;
    this.colours[number].releasedAt = ++this.releases;
  }
}
