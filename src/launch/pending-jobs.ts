import { InputError } from '../core/support/errors.js';
import { plural } from '../core/support/words.js';
import type { JobLines } from './job-file.js';
import type { JobLine } from './job-line.js';
import { formatSize } from './job-options.js';
import type { WaitingJob } from './launched-job.js';
import { History } from './log/history.js';
import type { LineChecker } from './shell-syntax/line-checker.js';

/** For the lines that do not set their own. */
export interface JobDefaults {
  threads?: number;
  memory?: number;
  timeout?: number;
}

/** The jobs of a file that have yet to succeed. */
export class PendingJobs {
  /** The jobs known so far: from the start, all those of a regular file. */
  known = 0;
  /** Those among them that succeeded in an earlier launch, as far as the list has been read. */
  skipped = 0;
  private history = new History('');

  constructor(
    readonly file: JobLines,
    private readonly defaults: JobDefaults,
    private readonly room: { processors: number; memory: number },
    private readonly checker: LineChecker,
    private readonly note: (text: string) => void,
  ) {}

  /** The second at which the launch's clock starts. */
  get origin(): number {
    return this.history.lastEnd;
  }

  /** Reads a regular file through, so that a bad line is refused before any job starts. */
  async check(signal: AbortSignal): Promise<void> {
    this.checkMemory(this.defaults.memory, '--memory');
    if (this.file.isRegular) for await (const job of this.file.jobs(signal)) this.accept(job);
  }

  async resumeFrom(history: History, signal: AbortSignal): Promise<void> {
    this.history = history;
    for (const line of history.joinedLines) {
      this.note(`${history.file}:${line}: the row is damaged, so it counts for no job; you may remove it`);
    }
    if (!this.file.isRegular || !history.hasSuccesses) return;
    for await (const job of this.file.jobs(signal)) history.reserve(job);
  }

  /** `now` is the launch's clock. A line that comes through a pipe cannot arrive before it is read. */
  async *jobs(now: () => number, signal: AbortSignal): AsyncGenerator<WaitingJob> {
    const { file, defaults } = this;
    const { processors } = this.room;
    let hasNotedSize = false;
    for await (const job of file.jobs(signal)) {
      if (!file.isRegular) this.accept(job);
      if (this.history.hasSucceeded(job)) {
        this.skipped++;
        continue;
      }
      const wanted = job.parallelism ?? defaults.threads ?? 1;
      if (wanted > processors && !hasNotedSize) {
        const size = plural(processors, 'processor');
        this.note(`${file.name}:${job.line}: the pools have ${size}, and no job gets more threads than that`);
        hasNotedSize = true;
      }
      const arrival = Math.max(job.at ?? 0, file.isRegular ? this.origin : now());
      const { memory = defaults.memory, timeout = defaults.timeout } = job;
      const parallelism = Math.min(wanted, processors);
      yield { ...job, arrival, wanted, parallelism, memory, timeout, attempt: 1 };
    }
  }

  private accept({ line, command, memory }: JobLine): void {
    const place = `${this.file.name}:${line}`;
    this.checker.check(command, place);
    this.checkMemory(memory, place);
    this.known++;
  }

  private checkMemory(bytes: number | undefined, place: string): void {
    if (bytes === undefined || bytes <= this.room.memory) return;
    throw new InputError(
      `${place}: ${formatSize(bytes)} of memory is more than the ${formatSize(this.room.memory)} ` +
        'that this machine and its cgroup allow, apart from any reserved huge pages',
    );
  }
}
