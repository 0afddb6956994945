/** The files of one job array, in a folder of its own under the study's `slurm/`. */
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { shellWord } from '../../core/support/shell-word.js';
import { makeFolder } from '../../shell/files/make-folder.js';
import { writeAtomically } from '../../shell/files/output-file.js';
import { builtFile } from '../../shell/files/package-files.js';
import type { RunStore } from '../sweep/run-store.js';
import type { RunTask } from '../sweep/runner.js';
import type { SlurmJob } from './client.js';

const SLURM_FOLDER = 'slurm';

/** What the array is to do. Each point's scenario is written once, however many runs it has. */
interface Orders {
  arraySize: number;
  points: Record<number, Omit<RunTask, 'replication'>>;
  runs: [point: number, replication: number][];
}

export class Submission {
  readonly script: string;
  private readonly ordersFile: string;
  private readonly jobFile: string;

  constructor(readonly folder: string) {
    this.script = join(folder, 'job.sh');
    this.ordersFile = join(folder, 'orders.json');
    this.jobFile = join(folder, 'job.json');
  }

  static create(store: RunStore, tasks: RunTask[], arraySize: number): Submission {
    const submission = new Submission(resolve(store.folder, SLURM_FOLDER, crypto.randomUUID().slice(0, 8)));
    const orders: Orders = {
      arraySize,
      points: Object.fromEntries(tasks.map(({ replication: _replication, ...task }) => [task.point, task])),
      runs: tasks.map(({ point, replication }) => [point, replication]),
    };
    const command = [process.execPath, builtFile('study/slurm/array-task.js'), submission.folder];
    makeFolder(submission.folder);
    writeAtomically(submission.ordersFile, JSON.stringify(orders));
    writeAtomically(
      submission.script,
      `#!/bin/sh\nexec ${command.map(shellWord).join(' ')} "$SLURM_ARRAY_TASK_ID"\n`,
    );
    return submission;
  }

  static allIn(store: RunStore): Submission[] {
    const parent = resolve(store.folder, SLURM_FOLDER);
    return existsSync(parent) ? readdirSync(parent).map((name) => new Submission(join(parent, name))) : [];
  }

  /** Runs are dealt out in turn, so that a slow point's replications go to different tasks. */
  ordersFor(arrayIndex: number): { studyFolder: string; tasks: RunTask[] } {
    const { arraySize, points, runs }: Orders = JSON.parse(readFileSync(this.ordersFile, 'utf8'));
    const tasks = runs
      .filter((_, position) => position % arraySize === arrayIndex)
      .map(([point, replication]) => ({ ...points[point], replication }));
    return { studyFolder: resolve(this.folder, '..', '..'), tasks };
  }

  /** Slurm expands % in a log's name, unless the name has a backslash: then the tasks must share one log. */
  logOptions(): string[] {
    if (!this.folder.includes('\\')) return [`--output=${this.folder.replaceAll('%', '%%')}/%a.log`];
    return [`--output=${this.folder.replaceAll('\\', '\\\\')}/all.log`, '--open-mode=append'];
  }

  /** The array's job, from its submission until it is known to be over. */
  readJob(): SlurmJob | undefined {
    try {
      const job = JSON.parse(readFileSync(this.jobFile, 'utf8'));
      return /^\d+$/.test(job.id) ? job : undefined;
    } catch {
      return undefined;
    }
  }

  recordJob(job: SlurmJob): void {
    writeAtomically(this.jobFile, JSON.stringify(job));
  }

  forgetJob(): void {
    rmSync(this.jobFile, { force: true });
  }

  recordFailure(task: RunTask, error: string): void {
    writeAtomically(this.failureFile(task), error);
  }

  readFailure(task: RunTask): string | undefined {
    const file = this.failureFile(task);
    return existsSync(file) ? readFileSync(file, 'utf8') : undefined;
  }

  private failureFile({ point, replication }: RunTask): string {
    return join(this.folder, `${point}-${replication}.failed`);
  }
}
