import { MessageChannel } from 'node:worker_threads';
import type { Piscina } from 'piscina';
import { allowFor } from '../../actors/promises.js';
import type { Command, Outbox } from '../../actors/protocol.js';
import type { WorkerCost } from '../../metrics/result.js';
import { messageOf, RunError } from '../../support/errors.js';
import { type Host, type HostSetup, TASKS, type Task } from '../host.js';
import { type Assignment, DISMISSED, Outcome, type Timesheet } from './assignment.js';
import { END, readReply, writeCommand } from './codec.js';
import { mailboxMemory, Receiver, Sender } from './mailbox.js';

/** How long the calling thread blocks before it lets its event loop turn. */
const PATIENCE_MILLISECONDS = 25;

/** Stands, on the coordinator's thread, for a group of pools on a worker. */
export class RemoteHost implements Host {
  quietUntil = Infinity;
  requestAt = Infinity;
  isPaused = false;
  failure: RunError | null = null;
  private readonly setup: HostSetup;
  private readonly orders: Sender;
  private readonly answers: Receiver;
  private readonly timesheet: Promise<Timesheet>;
  private messages = 0;

  constructor(
    workers: Piscina,
    terms: Omit<Assignment, 'orders' | 'answers' | 'port'>,
    private readonly outbox: Outbox,
  ) {
    const { port1, port2 } = new MessageChannel();
    const assignment: Assignment = {
      ...terms,
      orders: mailboxMemory(),
      answers: mailboxMemory(),
      port: port2,
    };
    this.setup = terms.setup;
    this.orders = new Sender(assignment.orders, port1);
    this.answers = new Receiver(assignment.answers, port1, terms.spins.coordinator);
    this.timesheet = workers.run(assignment, { transferList: [port2] as never });
    this.timesheet.catch((error) => {
      this.failure = this.failed('died', messageOf(error));
    });
  }

  deliver(command: Command): void {
    writeCommand(this.orders, command);
    allowFor(command, this, this.setup.rules);
    this.messages++;
  }

  begin(task: Task, time: number): void {
    this.order(TASKS.indexOf(task), time);
  }

  collect(): boolean {
    const { answers } = this;
    if (!answers.open(PATIENCE_MILLISECONDS)) return false;
    for (let reply = readReply(answers); reply; reply = readReply(answers)) {
      this.outbox.send(reply);
      this.messages++;
    }
    const outcome = answers.readWhole();
    if (outcome === Outcome.failed) throw this.failed('failed', answers.takeEnclosed() as string);
    this.isPaused = outcome === Outcome.paused;
    this.quietUntil = answers.read();
    this.requestAt = answers.read();
    return true;
  }

  async dismiss(): Promise<WorkerCost> {
    this.order(DISMISSED, 0);
    const { workingSeconds, waitingSeconds, bytesSent } = await this.timesheet.catch(() => {
      throw this.failure;
    });
    return { workingSeconds, waitingSeconds, messages: this.messages, bytes: this.orders.bytes + bytesSent };
  }

  private order(task: number, time: number): void {
    const { orders } = this;
    orders.write(END);
    orders.write(task);
    orders.write(time);
    orders.post();
  }

  private failed(how: string, cause: string): RunError {
    const { host, hosts, sizes } = this.setup;
    const others = host + hosts < sizes.length ? ' and others' : '';
    return new RunError(`worker ${host}, which runs pool ${host}${others}, ${how}: ${cause}`);
  }
}
