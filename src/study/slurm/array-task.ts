/** The program of one task of a job array: `array-task.js SUBMISSION_FOLDER ARRAY_INDEX`. */

import { messageOf } from '../../core/support/errors.js';
import { exitWhenWritten } from '../../shell/policy-effects.js';
import { tuneV8 } from '../../shell/tune-v8.js';
import performRun from '../sweep/perform-run.js';
import { RunStore } from '../sweep/run-store.js';
import { Submission } from './submission.js';

async function doShare(submission: Submission, arrayIndex: number): Promise<void> {
  const { studyFolder, tasks } = submission.ordersFor(arrayIndex);
  const store = new RunStore(studyFolder);
  for (const task of tasks) {
    // Slurm starts a task again after preemption or a node's failure.
    if (store.load(task)) continue;
    const outcome = await performRun(task);
    if (outcome.status === 'failed') submission.recordFailure(task, outcome.error);
    else store.save(task, outcome);
    console.log(`point ${task.point}, replication ${task.replication}: ${outcome.status}`);
  }
}

tuneV8();
await doShare(new Submission(process.argv[2]), Number(process.argv[3])).catch((error) => {
  console.error(`numapool: ${messageOf(error)}`);
  process.exitCode = 1;
});
exitWhenWritten([process.stdout, process.stderr]);
