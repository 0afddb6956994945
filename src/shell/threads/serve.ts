/** Runs a worker's actors: reads a task, carries it out, answers, and waits for the next. */
import { MessageBounds } from '../../core/engines/conservative/message-bounds.js';
import type { Partition } from '../../core/engines/conservative/partitions.js';
import { SubmodelRunner, TASKS } from '../../core/engines/conservative/submodel-runner.js';
import { AddressMap } from '../../core/model/address-map.js';
import type { Body, ModelMessage } from '../../core/model/messages.js';
import type { ModelSetup } from '../../core/model/setup.js';
import { PolicyError } from '../../core/placement/guarded.js';
import type { ChartRunner } from '../../core/statechart/chart.js';
import { messageOf } from '../../core/support/errors.js';
import { distanceIn } from '../../core/topology/pool-distances.js';
import { divertAllOutput } from '../policy-effects.js';
import { type Assignment, CLOSE, Outcome } from './assignment.js';
import { decode, Encoder } from './codec.js';
import { randomDelays } from './disturbances.js';
import { importPolicy } from './import-policy.js';
import { Receiver, Sender } from './mailbox.js';

/** A worker that could run on answers after this long all the same, so that the run's progress is seen. */
const LONGEST_RUN_MILLISECONDS = 100;

/** Stands for all the other threads. A task's limit allows for them as they were, and this for what they are sent. */
class OtherThreads implements Partition<Body> {
  earliestOutputTime = Infinity;
  earliestRequestTime = Infinity;

  constructor(
    private readonly encoder: Encoder,
    private readonly messageBounds: MessageBounds,
  ) {}

  deliver(message: ModelMessage): void {
    this.encoder.deliver(message);
    this.messageBounds.allowFor(message, this, false);
  }

  beginTask(): void {
    this.earliestOutputTime = Infinity;
    this.earliestRequestTime = Infinity;
  }
}

/** Gives the bytes that it sent. */
export async function serve(assignment: Assignment, runChart: ChartRunner): Promise<number> {
  const { plan, layout, worker, port, delaySeed } = assignment;
  const tasks = new Receiver(assignment.tasks, port, assignment.yields);
  const answers = new Sender(assignment.answers, port);
  const encoder = new Encoder(answers);
  const delay = delaySeed === undefined ? null : randomDelays(delaySeed, worker);
  const addresses = new AddressMap(plan.poolSizes.length, plan.parameters);
  const others = new OtherThreads(encoder, new MessageBounds(plan.parameters, addresses));
  const runner = new SubmodelRunner(await setupOf(assignment, runChart), layout.workers[worker], encoder, {
    after: [{ partition: others, actors: [...layout.workers.toSpliced(worker, 1), layout.callingThread] }],
  });
  const input = { deliver: (message: ModelMessage) => runner.deliver(message), measure() {}, retire() {} };

  /** False when there will be no more. */
  function carryOutTask(deadline: number): boolean {
    decode(tasks, input);
    const code = tasks.shift();
    if (code === CLOSE) return false;
    others.beginTask();
    for (const _pause of runner.perform(TASKS[code], tasks.shiftReal())) {
      if (TASKS[code] === 'run' && performance.now() > deadline) break;
    }
    const { pools, controlPlane } = runner;
    encoder.end();
    answers.push(Outcome.done);
    answers.push(Math.min(pools.earliestOutputTime, controlPlane.earliestOutputTime));
    answers.push(Math.min(pools.earliestRequestTime, controlPlane.earliestRequestTime));
    answers.push(+pools.newThreadsOnlyDelay);
    return true;
  }

  const startedAt = performance.now();
  let workingMilliseconds = 0;
  for (let isOpen = true; isOpen; ) {
    if (!tasks.open(Infinity)) continue;
    const openedAt = performance.now();
    try {
      isOpen = carryOutTask(openedAt + LONGEST_RUN_MILLISECONDS);
    } catch (error) {
      // An error loses its class between threads, so it travels as data.
      encoder.end();
      answers.push(error instanceof PolicyError ? Outcome.policyFailed : Outcome.failed);
      answers.enclose(messageOf(error));
      isOpen = false;
    }
    const doneAt = performance.now();
    workingMilliseconds += doneAt - openedAt;
    answers.push(workingMilliseconds / 1000);
    answers.push((doneAt - startedAt - workingMilliseconds) / 1000);
    delay?.();
    answers.post();
  }
  port.close();
  return answers.bytes;
}

async function setupOf(
  { plan, replication, policy }: Assignment,
  runChart: ChartRunner,
): Promise<ModelSetup> {
  plan.machine.distance = distanceIn(plan.machine.distanceRows);
  if (!policy) return { plan, replication, runChart };
  divertAllOutput();
  const source = await importPolicy(policy.url);
  return {
    plan,
    replication,
    runChart,
    policy: { source, isInCoordinators: false, isInPools: true, hasPriority: policy.hasPriority },
  };
}
