import { Treap, type TreapEntry } from '../../../structures/treap.js';

/** A larger base files a job in fewer groups, and makes a search read more of them. */
const BASE = 16;

export interface Candidate {
  /** Its place in the order of arrival. */
  readonly place: number;
  readonly processors: number;
  readonly estimateTicks: number;
}

/** Waiting jobs, among which the first that is narrow and short enough is found without a look at the others. */
export class BackfillIndex<Item extends Candidate> {
  /** Each level groups the jobs by their processors, in ranges of 1, then of BASE, then of its square, and so on. */
  private readonly levels: { range: number; groups: Map<number, Treap<Item>> }[] = [];

  constructor(mostProcessors: number) {
    for (let range = 1; range <= mostProcessors + 1; range *= BASE)
      this.levels.push({ range, groups: new Map() });
  }

  add(item: Item): void {
    for (const group of this.groupsOf(item)) group.add(item.place, item.estimateTicks, item);
  }

  delete(item: Item): void {
    for (const group of this.groupsOf(item)) group.delete(item.place);
  }

  /** The first job to arrive of those within both limits. */
  first(processors: number, estimateTicks: number): Item | null {
    let first: TreapEntry<Item> | null = null;
    // Each digit of `processors + 1` says how many of its level's groups it takes to cover the numbers below that.
    for (const { range, groups } of this.levels) {
      const end = Math.floor((processors + 1) / range);
      for (let number = end - (end % BASE); number < end; number++) {
        const found = groups.get(number)?.firstAtMost(estimateTicks);
        if (found && (first === null || found.key < first.key)) first = found;
      }
    }
    return first?.item ?? null;
  }

  private groupsOf({ processors }: Item): Treap<Item>[] {
    return this.levels.map(({ range, groups }) => {
      const number = Math.floor(processors / range);
      const group = groups.get(number) ?? new Treap<Item>();
      groups.set(number, group);
      return group;
    });
  }
}
