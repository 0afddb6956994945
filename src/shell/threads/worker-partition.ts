import { MessageChannel } from 'node:worker_threads';
import type { Piscina } from 'piscina';
import { BoundCalculator } from '../../core/engines/conservative/output-bounds.js';
import {
  type Partition,
  type PartitionOutbox,
  type PartitionSetup,
  TASKS,
  type Task,
} from '../../core/engines/conservative/partition.js';
import type { WorkerCost, WorkerTime } from '../../core/engines/host-cost.js';
import type { Command } from '../../core/model/messages.js';
import { PolicyError } from '../../core/placement/guarded.js';
import { urlOf } from '../../core/placement/instantiate.js';
import { messageOf, RunError } from '../../core/support/errors.js';
import { builtFile } from '../files/package-files.js';
import { type Assignment, CLOSE, Outcome } from './assignment.js';
import { END, readOutput, writeCommand } from './codec.js';
import { mailboxMemory, Receiver, Sender } from './mailbox.js';

/** How long the calling thread blocks before it lets its event loop turn. */
const PATIENCE_MILLISECONDS = 25;

/** Stands, on the calling thread, for a partition that runs on a worker. */
export class WorkerPartition implements Partition {
  /** Nothing is known of the pools until the worker first answers. */
  earliestOutputTime = 0;
  earliestRequestTime = 0;
  coversNewThreads = false;
  isPaused = false;
  readonly time: WorkerTime = { workingSeconds: 0, waitingSeconds: 0 };
  failure: RunError | null = null;
  private readonly setup: PartitionSetup;
  private readonly calculator: BoundCalculator;
  private readonly tasks: Sender;
  private readonly answers: Receiver;
  private readonly bytesAnswered: Promise<number>;
  private messages = 0;

  constructor(
    workers: Piscina,
    terms: Omit<Assignment, 'tasks' | 'answers' | 'port' | 'priority'> & { setup: PartitionSetup },
    private readonly outbox: PartitionOutbox,
  ) {
    const { port1, port2 } = new MessageChannel();
    const { priority, ...setup } = terms.setup;
    const assignment: Assignment = {
      ...terms,
      setup,
      priority: priority && { url: urlOf(priority.source) as string, classNames: priority.classNames },
      tasks: mailboxMemory(),
      answers: mailboxMemory(),
      port: port2,
    };
    this.setup = terms.setup;
    this.calculator = new BoundCalculator(terms.setup.parameters);
    this.tasks = new Sender(assignment.tasks, port1);
    this.answers = new Receiver(assignment.answers, port1, true);
    const filename = builtFile(`shell/threads/${terms.liveActors ? 'xstate-worker.js' : 'worker.cjs'}`);
    this.bytesAnswered = workers.run(assignment, { filename, transferList: [port2] as never });
    this.bytesAnswered.catch((error) => {
      this.failure = this.failed('died', messageOf(error));
    });
  }

  deliver(command: Command): void {
    writeCommand(this.tasks, command);
    this.calculator.allowFor(command, this);
    this.messages++;
  }

  begin(task: Task, time: number): void {
    this.post(TASKS.indexOf(task), time);
  }

  collect(): boolean {
    const { answers } = this;
    if (!answers.open(PATIENCE_MILLISECONDS)) return false;
    this.messages += readOutput(answers, this.outbox);
    const outcome = answers.readWhole();
    if (outcome === Outcome.failed) throw this.failed('failed', answers.takeEnclosed() as string);
    if (outcome === Outcome.policyFailed) throw new PolicyError(answers.takeEnclosed() as string);
    this.isPaused = outcome === Outcome.paused;
    this.earliestOutputTime = answers.read();
    this.earliestRequestTime = answers.read();
    this.coversNewThreads = answers.read() === 1;
    this.time.workingSeconds = answers.read();
    this.time.waitingSeconds = answers.read();
    return true;
  }

  async close(): Promise<WorkerCost> {
    this.post(CLOSE, 0);
    const bytesAnswered = await this.bytesAnswered.catch(() => {
      throw this.failure;
    });
    return { ...this.time, messages: this.messages, bytes: this.tasks.bytes + bytesAnswered };
  }

  private post(task: number, time: number): void {
    const { tasks } = this;
    tasks.write(END);
    tasks.write(task);
    tasks.write(time);
    tasks.post();
  }

  private failed(how: string, cause: string): RunError {
    const { partition, partitions, sizes } = this.setup;
    const others = partition + partitions < sizes.length ? ' and others' : '';
    return new RunError(`worker ${partition}, which runs pool ${partition}${others}, ${how}: ${cause}`);
  }
}
