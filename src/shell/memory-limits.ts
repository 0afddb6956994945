/** V8 aborts the whole process when it runs out of heap or of address space, so both are looked at beforehand. */
import { readFileSync } from 'node:fs';
import { getHeapStatistics } from 'node:v8';
import type { ResourceLimits } from 'node:worker_threads';
import { RunError } from '../core/support/errors.js';
import { formatNumber } from '../core/support/words.js';

const MEBIBYTE = 2 ** 20;

/** V8 otherwise reserves up to 512 MiB for each thread's compiled code, of which a run uses a few. */
const SMALL_CODE_MEBIBYTES = 32;
/** With that, a worker takes 110 MiB of address space as it starts. The rest is for its heap. */
const WORKER_MEBIBYTES = 200;
const CALLING_THREAD_MEBIBYTES = 200;

/** What long-lived data may take. V8's own figure adds the young generation, which is 192 MiB on Node 24. */
export function heapBytes(): number {
  const options = [process.env.NODE_OPTIONS, ...process.execArgv].join(' ');
  const given = [...options.matchAll(/--max[-_]old[-_]space[-_]size[= ]"?([1-9]\d*)/g)].at(-1);
  return Math.min(getHeapStatistics().heap_size_limit, given ? Number(given[1]) * MEBIBYTE : Infinity);
}

/** What `ulimit -v` still allows. Only Linux tells. */
export function addressSpaceBytes(): number {
  const figureIn = (file: string, line: RegExp): number =>
    Number(line.exec(readFileSync(`/proc/self/${file}`, 'latin1'))?.[1]);
  try {
    const limit = figureIn('limits', /^Max address space +(\d+)/m);
    return limit ? limit - 1024 * figureIn('status', /^VmSize:\s+(\d+)/m) : Infinity;
  } catch {
    return Infinity;
  }
}

/** As many of the wanted worker threads as fit, and what to start them with. Their number changes no result. */
export function roomForWorkers(wanted: number): { count: number; limits: ResourceLimits } {
  const mebibytes = addressSpaceBytes() / MEBIBYTE;
  if (mebibytes === Infinity) return { count: wanted, limits: {} };
  const count = Math.min(wanted, Math.floor((mebibytes - CALLING_THREAD_MEBIBYTES) / WORKER_MEBIBYTES));
  if (count >= 1) return { count, limits: { codeRangeSizeMb: SMALL_CODE_MEBIBYTES } };
  throw new RunError(
    `ulimit -v leaves ${formatNumber(mebibytes)} MiB of address space, too little for a worker thread; ` +
      'raise it, or use run with --engine inline',
  );
}
