/** Waiting for another thread without going to sleep, since being woken takes far longer than most rounds do. */

/** A wait that outlasts this is better spent asleep. */
const PATIENCE_MILLISECONDS = 0.3;
/** A yield that takes this long gave the core to a thread with real work, perhaps of another program. */
const SLOW_YIELD_MILLISECONDS = 1;
/**
 * After a slow yield the thread sleeps when it waits, for some multiple of the time lost. The multiple doubles while
 * slow yields keep coming, as on a busy computer, and starts again after a run of quick ones.
 */
const BACKOFF = { least: 0.25, most: 32, quickYieldsToReset: 200 } as const;

/** Node offers `sched_yield` only as a part of WASI. Null where that is missing or not permitted. */
function loadSchedYield(): (() => void) | null {
  const { emitWarning } = process;
  // Loading WASI warns that it is experimental, which is of no concern to whoever runs a scenario.
  process.emitWarning = () => {};
  try {
    const wasi = new (process.getBuiltinModule('node:wasi').WASI)({ version: 'preview1' });
    wasi.initialize({ exports: { memory: new WebAssembly.Memory({ initial: 1, maximum: 1 }) } });
    wasi.wasiImport.sched_yield();
    return wasi.wasiImport.sched_yield;
  } catch {
    return null;
  } finally {
    process.emitWarning = emitWarning;
  }
}

let schedYield: (() => void) | null | undefined;
let yieldsFrom = 0;
let backoff: number = BACKOFF.least;
let quickYields = 0;

function noteYield(from: number, to: number): void {
  if (to - from <= SLOW_YIELD_MILLISECONDS) {
    quickYields++;
    return;
  }
  backoff = quickYields >= BACKOFF.quickYieldsToReset ? BACKOFF.least : Math.min(BACKOFF.most, 2 * backoff);
  quickYields = 0;
  yieldsFrom = to + backoff * (to - from);
}

/** Gives up the core again and again while a shared number has a value. False if it is time to sleep instead. */
export function yieldWhile(cells: Int32Array, index: number, value: number): boolean {
  if (schedYield === undefined) schedYield = loadSchedYield();
  const startedAt = performance.now();
  if (schedYield === null || startedAt < yieldsFrom) return false;
  for (let before = startedAt; before - startedAt < PATIENCE_MILLISECONDS; ) {
    schedYield();
    const after = performance.now();
    noteYield(before, after);
    if (Atomics.load(cells, index) !== value) return true;
    before = after;
  }
  return false;
}
