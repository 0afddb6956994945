import { threadDraw } from '../../core/kernel/draws.js';

const DELAY_CHANCE = 0.1;
const LONGEST_DELAY_MILLISECONDS = 0.3;

/** Disturbs a worker's real timing, which may not change a result. Stress tests turn it on. */
export function randomDelays(seed: number, worker: number): () => void {
  const neverSignalled = new Int32Array(new SharedArrayBuffer(4));
  let draws = 0;
  return () => {
    const draw = threadDraw(seed, worker, 0, draws++) / DELAY_CHANCE;
    if (draw < 1) Atomics.wait(neverSignalled, 0, 0, draw * LONGEST_DELAY_MILLISECONDS);
  };
}
