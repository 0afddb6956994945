/** Lists of CPUs, in the form that `taskset -c` and cpusets take: `0-3,8,10-11`. */
import { InputError } from '../support/errors.js';
import { formatNumber, quote } from '../support/words.js';

/** Twice what Linux supports. */
const MAX_CPUS = 16_384;
const RANGE = /^(\d+)-(\d+)(?::([1-9]\d*))?$/;

export function formatCpuList(cpus: readonly number[]): string {
  const ranges: { first: number; last: number }[] = [];
  for (const cpu of cpus.toSorted((a, b) => a - b)) {
    const open = ranges.at(-1);
    if (open?.last === cpu - 1) open.last = cpu;
    else ranges.push({ first: cpu, last: cpu });
  }
  return ranges.map(({ first, last }) => (first === last ? first : `${first}-${last}`)).join(',');
}

/** Reads `0-3,8`, `0 1 2 3 8` and a range with a stride, `0-6:2`, into rising order. */
export function parseCpuList(text: string, place = 'CPU list'): number[] {
  const cpus = new Set<number>();
  for (const item of text.split(/[\s,]+/).filter(Boolean)) {
    const [, from = item, to = item, stride = 1] = RANGE.exec(item) ?? [];
    const [first, last] = [parseCpu(from, place), parseCpu(to, place)];
    if (last < first) throw new InputError(`${place}: the CPU range ${item} runs backwards`);
    for (let cpu = first; cpu <= last; cpu += Number(stride)) {
      if (cpus.has(cpu)) throw new InputError(`${place}: CPU ${cpu} is listed twice`);
      cpus.add(cpu);
    }
  }
  return [...cpus].sort((a, b) => a - b);
}

export function parseCpu(text: string, place: string): number {
  if (!/^\d{1,15}$/.test(text)) throw new InputError(`${place}: expected a CPU number, found ${quote(text)}`);
  const cpu = Number(text);
  if (cpu >= MAX_CPUS) {
    throw new InputError(`${place}: CPU ${cpu} is past the limit of ${formatNumber(MAX_CPUS)} CPUs`);
  }
  return cpu;
}
