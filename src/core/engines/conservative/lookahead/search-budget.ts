/** Up to this size, a pool's searches are short, and save more in visits and rounds than they cost. */
export const LARGEST_ORDINARY_POOL = 128;
/** The mean number of threads, jobs and processors that one kind of search may look at in a visit. */
const STEPS_A_VISIT = { ordinary: 4096, large: 64 };

/** Spaces out long searches, so that their mean cost for a visit does not grow with the pool or its jobs. */
export class SearchBudget {
  private stepsOwed = 0;

  constructor(private readonly pool: { readonly size: number }) {}

  /** Pays off a visit's part of the last search, and says whether there may be another. */
  allowsSearch(): boolean {
    const steps = this.pool.size <= LARGEST_ORDINARY_POOL ? STEPS_A_VISIT.ordinary : STEPS_A_VISIT.large;
    this.stepsOwed = Math.max(0, this.stepsOwed - steps);
    return this.stepsOwed === 0;
  }

  spend(steps: number): void {
    this.stepsOwed += steps;
  }
}
