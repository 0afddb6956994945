import { setFlagsFromString } from 'node:v8';

/** These apply to the whole process, so numapool's own programs ask for them and the library does not. */
export function tuneV8(): void {
  // The path of one event is many small methods, more than V8 inlines by default. A larger budget is slower again.
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=3000');
  // On a large machine jobs outlive a young collection, and V8 would take their messages to be long-lived too.
  setFlagsFromString('--no-allocation-site-pretenuring');
  // Ended jobs would otherwise pile up to three times the live heap between two full collections.
  setFlagsFromString('--heap-growing-percent=50');
}

/** In a run of fewer jobs than this, compiling more takes longer than it saves. */
const FEWEST_JOBS_FOR_INLINING = 100_000;
const DEFAULT_INLINING_BUDGET = 920;

/** On a machine up to this size almost nothing outlives a young collection, so room for more only costs memory. */
const MOST_PROCESSORS_FOR_SMALL_HEAP = 256;

export function tuneV8ForRun(jobs: number, processors: number): void {
  if (jobs < FEWEST_JOBS_FOR_INLINING) {
    setFlagsFromString(`--max-inlined-bytecode-size-cumulative=${DEFAULT_INLINING_BUDGET}`);
  }
  if (processors <= MOST_PROCESSORS_FOR_SMALL_HEAP) {
    // With so little to copy, waking the collector's helper threads takes longer than the collection.
    setFlagsFromString('--semi-space-growth-factor=1 --no-parallel-scavenge');
  }
}
