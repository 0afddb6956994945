import { ArrivalQueue } from './arrival-queue.js';
import type { OomKills } from './host/oom-kills.js';
import type { JobCommands } from './job-command.js';
import type { EndedAttempt, Grant, WaitingJob } from './launched-job.js';
import type { JobOutput, StreamName } from './output/job-output.js';
import type { PendingJobs } from './pending-jobs.js';
import type { Placer } from './placer.js';
import { CUT_SHORT_STATUS, type JobRunner, LONGEST_TIMER_SECONDS } from './processes/job-runner.js';
import { ServiceMeter } from './service-meter.js';

export interface LaunchListener {
  /** Takes a job's output once it has ended, one job at a time. The bytes are overwritten when the promise settles. */
  print(stream: StreamName, bytes: Uint8Array, job: EndedAttempt): Promise<void>;
  /** Hears of each attempt once its output has been printed and its row written. */
  onEnd?(job: EndedAttempt): void;
  /** The job's command has exited, and it goes on only in the background. */
  onBackground?(job: WaitingJob): void;
  /** The launch will throw this, but jobs are still running. */
  onFailure?(error: unknown): void;
}

export interface LaunchParts {
  list: PendingJobs;
  placer: Placer;
  runner: JobRunner;
  commands: JobCommands;
  oomKills: OomKills;
  listener: LaunchListener;
  retries: number;
  openOutput(job: WaitingJob): JobOutput;
  record(job: EndedAttempt): void;
}

/** Starts each job, first come first served, when some pool has an idle processor and the memory for it. */
export class Launcher {
  private readonly reading = new AbortController();
  private readonly queue: ArrivalQueue;
  private readonly meter: ServiceMeter;
  private startedAt = 0;
  private running = 0;
  /** Those that run, and those whose output has yet to be printed. */
  private unfinished = 0;
  private printing = Promise.resolve(true);
  /** After a failure of the launcher's own, running jobs finish and no more start. */
  private failure?: unknown;
  private wake = (): void => {};

  constructor(
    private readonly parts: LaunchParts,
    private readonly signal: AbortSignal,
  ) {
    const jobs = parts.list.jobs(() => this.now, this.reading.signal);
    this.queue = new ArrivalQueue(jobs, () => this.wake());
    this.meter = new ServiceMeter(parts.placer.loads);
  }

  /** Seconds since the launch began, or for a resumed one, on from the end of its log. */
  private get now(): number {
    return this.parts.list.origin + (performance.now() - this.startedAt) / 1000;
  }

  private get isStarting(): boolean {
    return !this.signal.aborted && !this.failure && !this.queue.isExhausted;
  }

  async run(): Promise<void> {
    const stop = (): void => {
      this.parts.runner.stop();
      this.wake();
    };
    this.signal.addEventListener('abort', stop);
    if (this.parts.list.file.isRegular) await this.queue.fill();
    this.startedAt = performance.now();
    for (;;) {
      while (this.mayStart() && this.queue.nextArrival <= this.now) this.start(this.queue.pop());
      if (!this.isStarting && this.unfinished === 0) break;
      this.queue.fill();
      await this.nextEvent();
    }
    this.signal.removeEventListener('abort', stop);
    const failure = this.failure ?? this.queue.failure;
    this.reading.abort();
    if (failure) throw failure;
  }

  private mayStart(): boolean {
    return (
      this.isStarting &&
      this.queue.length > 0 &&
      this.parts.placer.admits(this.unfinished, this.queue.next.memory)
    );
  }

  /** Waits for an end, a line or an arrival, and then lets all else of the same moment be taken in. */
  private async nextEvent(): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    await new Promise<void>((resolve) => {
      this.wake = resolve;
      if (!this.mayStart()) return;
      timer = setTimeout(resolve, 1000 * Math.min(LONGEST_TIMER_SECONDS, this.queue.nextArrival - this.now));
    });
    clearTimeout(timer);
    await new Promise(setImmediate);
  }

  /** Places the job at once, so that it counts, or its policy's failure does, before the next is looked at. */
  private start(job: WaitingJob): void {
    const start = this.now;
    try {
      this.meter.advance(start);
      const grant = this.parts.placer.place(job.parallelism, start, job.memory);
      const output = this.parts.openOutput(job);
      this.unfinished++;
      this.follow(job, grant, start, output)
        .catch((error) => this.fail(error))
        .finally(() => {
          this.unfinished--;
          this.wake();
        });
    } catch (error) {
      this.fail(error);
    }
  }

  private async follow(job: WaitingJob, grant: Grant, start: number, output: JobOutput): Promise<void> {
    const { record, retries, listener } = this.parts;
    const ended = await this.attempt(job, grant, start, output);
    // The output goes first: if the launcher dies in between, the job runs again and nothing is lost.
    if (!(await this.print(ended, output))) ended.hasLostOutput = true;
    if (ended.hasLostOutput) ended.status ||= CUT_SHORT_STATUS;
    ended.willRetry = ended.status !== 0 && job.attempt <= retries && !this.signal.aborted && !this.failure;
    try {
      record(ended);
    } catch (error) {
      ended.willRetry = false;
      this.fail(error);
    }
    listener.onEnd?.(ended);
    if (ended.willRetry) this.queue.push({ ...job, attempt: job.attempt + 1 });
  }

  /** Runs the job, and gives back its processors and memory. */
  private async attempt(
    job: WaitingJob,
    grant: Grant,
    start: number,
    output: JobOutput,
  ): Promise<EndedAttempt> {
    const { runner, placer, commands, oomKills, listener } = this.parts;
    const servedBefore = this.meter.reading(grant.shares);
    const killsBefore = oomKills.count;
    let hasLostOutput = false;
    const write = (stream: StreamName, bytes: Uint8Array): void => {
      try {
        if (!hasLostOutput) output.write(stream, bytes);
      } catch (error) {
        hasLostOutput = true;
        this.fail(error);
      }
    };
    this.running++;
    const termination = await runner
      .run(commands.lineOf(job, grant), {
        write,
        timeoutSeconds: job.timeout,
        onBackground: () => listener.onBackground?.(job),
      })
      .finally(() => this.running--);
    const end = this.now;
    this.meter.advance(end);
    const work = this.meter.reading(grant.shares) - servedBefore;
    placer.release(grant);
    this.wake();
    const oomVictim = oomKills.victimOf(termination.status, killsBefore);
    return {
      ...job,
      ...grant,
      ...termination,
      start,
      end,
      work,
      oomVictim,
      hasLostOutput,
      errorFile: output.errorFile,
    };
  }

  /** Prints after all that ended earlier, and tells whether it could. */
  private print(job: EndedAttempt, output: JobOutput): Promise<boolean> {
    this.printing = this.printing.then(async () => {
      try {
        await output.finish((stream, bytes) => this.parts.listener.print(stream, bytes, job));
        return true;
      } catch (error) {
        this.fail(error);
        return false;
      }
    });
    return this.printing;
  }

  private fail(error: unknown): void {
    if (!this.failure && this.running > 0) this.parts.listener.onFailure?.(error);
    this.failure ??= error;
  }
}
