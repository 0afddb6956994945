/** Work that yields often, so that whoever runs it can let the event loop turn. */
export type Steps<Result = void> = Generator<void, Result, void>;

const BURST_MILLISECONDS = 25;

export interface Pacing {
  /** Lets the event loop turn. */
  pause(): Promise<void>;
  /** Called between bursts. It throws to stop the work. */
  between(): void;
  /** Wraps each burst, for example to put a time limit on it. */
  shield?<Result>(burst: () => Result): Result;
}

/** Runs steps to their end in short bursts, between which signals, timers and workers' errors get through. */
export async function runInBursts<Result>(steps: Steps<Result>, pacing: Pacing): Promise<Result> {
  const burst = (): IteratorResult<void, Result> => {
    const deadline = performance.now() + BURST_MILLISECONDS;
    let step = steps.next();
    while (!step.done && performance.now() < deadline) step = steps.next();
    return step;
  };
  // A shield sees only the signals that come while it is up.
  if (pacing.shield) await pacing.pause();
  for (;;) {
    const step = pacing.shield ? pacing.shield(burst) : burst();
    if (!step.done) await pacing.pause();
    pacing.between();
    if (step.done) return step.value;
  }
}
