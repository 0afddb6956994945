import { setTimeout } from 'node:timers/promises';
import { HangUp, messageOf, RunError } from '../../core/support/errors.js';
import { plural } from '../../core/support/words.js';
import type { Batch, Runner, RunTask } from '../sweep/runner.js';
import { arrayLimit, cancel, isActive, type SlurmJob, submit } from './client.js';
import { readSbatchOptions, type SbatchOptions } from './sbatch-options.js';
import { Submission } from './submission.js';

/** Each look is a call to a controller that the whole cluster shares, so they grow rarer. */
const PAUSE_MILLISECONDS = { first: 250, longest: 15_000, growth: 1.2 };
/** A controller may be out of reach while it restarts. */
const MOST_SILENT_LOOKS = 10;
/** A network file system can show a file some time after another node wrote it. */
const LATE_FILE_MILLISECONDS = 3000;

export interface SlurmOptions {
  /** Passed on to sbatch. */
  sbatchOptions: string[];
  /** The most tasks in an array, where that is to be less than the cluster allows. */
  arraySize?: number;
  /** The most tasks that run at once. */
  atOnce?: number;
  onNote(text: string): void;
}

/** Does a batch of runs as a Slurm job array, whose tasks write to the sweep's own folder. */
export class SlurmRunner implements Runner {
  private readonly sbatch: SbatchOptions;

  constructor(private readonly options: SlurmOptions) {
    this.sbatch = readSbatchOptions(options.sbatchOptions);
  }

  async run(batch: Batch): Promise<void> {
    const missing = new Set(batch.tasks);
    for (const earlier of Submission.allIn(batch.store)) {
      const job = earlier.readJob();
      if (job && (await isActive(job, earlier.script, batch.signal))) {
        this.options.onNote(`waiting for Slurm job ${job.id}, which an earlier command submitted`);
        await this.follow(job, earlier, batch, missing);
      } else earlier.forgetJob();
    }
    collect(batch, missing);
    if (missing.size === 0) return;

    const { job, submission } = await this.submit([...missing], batch);
    await this.follow(job, submission, batch, missing);
    if (missing.size > 0) await setTimeout(LATE_FILE_MILLISECONDS, undefined, { signal: batch.signal });
    collect(batch, missing);
    const unexplained = `Slurm job ${job.id} ended without it; see the logs in ${submission.folder}`;
    for (const task of missing) {
      const error = submission.readFailure(task) ?? unexplained;
      batch.onEnded(task, { replication: task.replication, status: 'failed', error });
    }
  }

  private async submit(
    tasks: RunTask[],
    { store, signal }: Batch,
  ): Promise<{ job: SlurmJob; submission: Submission }> {
    const { arraySize = Infinity, atOnce, onNote } = this.options;
    const size = Math.min(tasks.length, arraySize, await arrayLimit(this.sbatch.clusters, signal));
    const submission = Submission.create(store, tasks, size);
    const defaults = ['--job-name=numapool', ...submission.logOptions()];
    const array = `--array=0-${size - 1}${atOnce ? `%${atOnce}` : ''}`;
    // The submission stays if this fails: sbatch can time out after the controller has taken the array.
    const job = await submit(submission.script, [...defaults, ...this.sbatch.words, array], signal);
    submission.recordJob(job);
    onNote(
      `submitted ${plural(tasks.length, 'run')} as Slurm job ${job.id}, an array of ${plural(size, 'task')}`,
    );
    return { job, submission };
  }

  /** Takes in the array's runs as they come, until it is over. An interrupt cancels it, but a hang-up does not. */
  private async follow(
    job: SlurmJob,
    submission: Submission,
    batch: Batch,
    missing: Set<RunTask>,
  ): Promise<void> {
    try {
      await watch(job, submission, batch, missing);
    } catch (error) {
      const { signal } = batch;
      if (signal?.aborted && !(signal.reason instanceof HangUp)) await this.cancel(job, submission);
      throw error;
    }
    submission.forgetJob();
  }

  private async cancel(job: SlurmJob, submission: Submission): Promise<void> {
    try {
      await cancel(job);
      submission.forgetJob();
      this.options.onNote(`cancelled Slurm job ${job.id}`);
    } catch (error) {
      this.options.onNote(`Slurm job ${job.id} may still be running: ${messageOf(error)}`);
    }
  }
}

async function watch(
  job: SlurmJob,
  { script }: Submission,
  batch: Batch,
  missing: Set<RunTask>,
): Promise<void> {
  const { first, longest, growth } = PAUSE_MILLISECONDS;
  let silentLooks = 0;
  for (let pause = first; ; pause = Math.min(longest, pause * growth)) {
    await setTimeout(pause, undefined, { signal: batch.signal });
    collect(batch, missing);
    if (missing.size === 0) return;
    try {
      if (!(await isActive(job, script, batch.signal))) return;
      silentLooks = 0;
    } catch (error) {
      if (++silentLooks < MOST_SILENT_LOOKS) continue;
      throw new RunError(
        `${messageOf(error)}\nSlurm job ${job.id} is left as it is; the same command waits for it again`,
      );
    }
  }
}

function collect({ store, onEnded }: Batch, missing: Set<RunTask>): void {
  for (const task of store.withFiles([...missing])) {
    const run = store.load(task)?.run;
    if (!run) continue;
    missing.delete(task);
    onEnded(task, run);
  }
}
