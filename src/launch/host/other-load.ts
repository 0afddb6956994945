import { setTimeout as sleep } from 'node:timers/promises';
import { sum } from '../../core/support/sum.js';
import type { Processor } from '../../core/topology/machine.js';
import { contentOf } from '../../shell/host.js';

const SAMPLE_MILLISECONDS = 100;
/** Less than this many CPUs is the noise of an idle machine. */
const NOTABLE_CPUS = 0.3;

export function isNotableLoad(busyCpus: number | null): busyCpus is number {
  return busyCpus !== null && busyCpus >= NOTABLE_CPUS;
}

/** Measures what other programs take of some CPUs, at moments when no job runs. */
export class OtherLoad {
  private readonly names: Set<string>;
  private busyTicks = 0;
  private allTicks = 0;

  constructor(
    processors: readonly Processor[],
    private readonly statFile = '/proc/stat',
  ) {
    this.names = new Set(processors.flatMap(({ cpus }) => cpus).map((cpu) => `cpu${cpu}`));
  }

  /** The mean number of busy CPUs. Null if Linux does not say. */
  get busyCpus(): number | null {
    return this.allTicks > 0 ? (this.names.size * this.busyTicks) / this.allTicks : null;
  }

  async sample(): Promise<void> {
    const before = this.ticks();
    await sleep(SAMPLE_MILLISECONDS);
    const { all, idle } = this.ticks();
    this.allTicks += all - before.all;
    this.busyTicks += Math.max(0, all - before.all - (idle - before.idle));
  }

  /** The columns of proc_stat(5), up to the time that a hypervisor stole. The fourth and fifth are idle. */
  private ticks(): { all: number; idle: number } {
    const rows = (contentOf(this.statFile) ?? '')
      .split('\n')
      .map((line) => line.split(' '))
      .filter(([name]) => this.names.has(name))
      .map((cells) => cells.slice(1, 9).map(Number));
    return { all: sum(rows.flat()), idle: sum(rows.flatMap((row) => row.slice(3, 5))) };
  }
}
