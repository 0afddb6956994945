/** Runs a group of pools on a worker thread: reads an order, carries it out, answers, and waits for the next. */
import { runCompiled } from '../../actors/charts/compiled.js';
import { runLive } from '../../actors/charts/live.js';
import { messageOf } from '../../support/errors.js';
import { TASKS } from '../host.js';
import { PoolGroup } from '../pool-group.js';
import { type Assignment, DISMISSED, Outcome, type Timesheet } from './assignment.js';
import { END, readCommand, writeReply } from './codec.js';
import { Receiver, Sender } from './mailbox.js';
import { randomDelays } from './turbulence.js';

export default function serve(assignment: Assignment): Timesheet {
  const { setup, port, delaySeed } = assignment;
  const orders = new Receiver(assignment.orders, port, assignment.spins.worker);
  const answers = new Sender(assignment.answers, port);
  const delay = delaySeed === undefined ? null : randomDelays(delaySeed, setup.host);
  const runChart = assignment.liveActors ? runLive() : runCompiled;
  const group = new PoolGroup(setup, runChart, { send: (reply) => writeReply(answers, reply) });

  /** False when dismissed. */
  function carryOutOrder(): boolean {
    for (let command = readCommand(orders); command; command = readCommand(orders)) group.deliver(command);
    const task = orders.readWhole();
    if (task === DISMISSED) return false;
    group.begin(TASKS[task], orders.read());
    answers.write(END);
    answers.write(group.isPaused ? Outcome.paused : Outcome.done);
    answers.write(group.quietUntil);
    answers.write(group.requestAt);
    return true;
  }

  const startedAt = performance.now();
  let workingMilliseconds = 0;
  for (let isEmployed = true; isEmployed; ) {
    if (!orders.open(Infinity)) continue;
    const openedAt = performance.now();
    try {
      isEmployed = carryOutOrder();
    } catch (error) {
      // An error loses its class between threads, so it travels as data.
      answers.write(END);
      answers.write(Outcome.failed);
      answers.enclose(messageOf(error));
      isEmployed = false;
    }
    workingMilliseconds += performance.now() - openedAt;
    delay?.();
    answers.post();
  }
  const waitingMilliseconds = performance.now() - startedAt - workingMilliseconds;
  return {
    workingSeconds: workingMilliseconds / 1000,
    waitingSeconds: waitingMilliseconds / 1000,
    bytesSent: answers.bytes,
  };
}
