/** Runs a partition on a worker thread: reads a task, carries it out, answers, and waits for the next. */

import { LocalPartition } from '../../core/engines/conservative/local-partition.js';
import { TASKS } from '../../core/engines/conservative/partition.js';
import { poolMakerOf } from '../../core/engines/pool-setup.js';
import { PolicyError } from '../../core/placement/guarded.js';
import type { ChartRunner } from '../../core/statechart/chart.js';
import { messageOf } from '../../core/support/errors.js';
import { divertAllOutput } from '../policy-effects.js';
import { type Assignment, CLOSE, Outcome } from './assignment.js';
import { END, OutputWriter, readCommand } from './codec.js';
import { randomDelays } from './delays.js';
import { importPolicy } from './import-policy.js';
import { Receiver, Sender } from './mailbox.js';

/** Gives the bytes that it sent. */
export async function serve(assignment: Assignment, runChart: ChartRunner): Promise<number> {
  const { setup, port, delaySeed } = assignment;
  const tasks = new Receiver(assignment.tasks, port, assignment.yields);
  const answers = new Sender(assignment.answers, port);
  const delay = delaySeed === undefined ? null : randomDelays(delaySeed, setup.partition);
  if (assignment.priority) divertAllOutput();
  const priority = assignment.priority && {
    source: await importPolicy(assignment.priority.url),
    classNames: assignment.priority.classNames,
  };
  const makePools = poolMakerOf({ ...setup, priority }, runChart);
  const partition = new LocalPartition(setup, makePools, new OutputWriter(answers));

  /** False when there will be no more. */
  function carryOutTask(): boolean {
    for (let command = readCommand(tasks); command; command = readCommand(tasks)) partition.deliver(command);
    const task = tasks.readWhole();
    if (task === CLOSE) return false;
    partition.begin(TASKS[task], tasks.read());
    answers.write(END);
    answers.write(partition.isPaused ? Outcome.paused : Outcome.done);
    answers.write(partition.earliestOutputTime);
    answers.write(partition.earliestRequestTime);
    answers.write(+partition.coversNewThreads);
    return true;
  }

  const startedAt = performance.now();
  let workingMilliseconds = 0;
  for (let isOpen = true; isOpen; ) {
    if (!tasks.open(Infinity)) continue;
    const openedAt = performance.now();
    try {
      isOpen = carryOutTask();
    } catch (error) {
      // An error loses its class between threads, so it travels as data.
      answers.write(END);
      answers.write(error instanceof PolicyError ? Outcome.policyFailed : Outcome.failed);
      answers.enclose(messageOf(error));
      isOpen = false;
    }
    const doneAt = performance.now();
    workingMilliseconds += doneAt - openedAt;
    answers.write(workingMilliseconds / 1000);
    answers.write((doneAt - startedAt - workingMilliseconds) / 1000);
    delay?.();
    answers.post();
  }
  port.close();
  return answers.bytes;
}
