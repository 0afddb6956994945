/** Runs a protocol's handlers inside an actor, and checks all that they ask of it. */
import { EventQueue } from '../kernel/event-queue.js';
import type { Address, Message } from '../kernel/logical-process.js';
import type { Random } from '../kernel/random.js';
import { toTicks, toUnits } from '../kernel/ticks.js';
import { PolicyError } from '../placement/guarded.js';
import type { NamedPolicy } from '../placement/instantiate.js';
import type { ActorAddress, ActorSelf, Handlers, Protocol } from '../placement/policy.js';
import central from '../protocols/central.js';
import push from '../protocols/push.js';
import steal from '../protocols/steal.js';
import { messageOf } from '../support/errors.js';
import { PROTOCOL_LIMITS } from '../support/limits.js';
import { literal } from '../support/literal.js';
import { DataCopier } from '../support/plain-data.js';
import { formatNumber } from '../support/words.js';
import type { ActorContext } from './actor-context.js';
import { NO_JOB, type ProtocolMessage } from './messages.js';
import { type ModelPlan, streamsOf } from './setup.js';

export type NamedProtocol = Protocol & Pick<NamedPolicy, 'name' | 'describe'>;

const BALANCERS = { steal, push, central };

/** One actor's protocol: the scenario's balancer, made afresh, or else the user's policy as that actor has it. */
export function protocolOf(
  { scenario }: ModelPlan,
  policy: NamedPolicy | undefined,
): NamedProtocol | undefined {
  const { balancer, balancing } = scenario.policy;
  if (balancer === 'none') return policy;
  return { ...(BALANCERS[balancer](balancing) as Protocol), name: balancer, describe: messageOf };
}

/** What a handler asked for cannot be done. */
export class Refusal extends Error {}

export function wholeNumber(value: unknown, what: string, end = Infinity): number {
  if (Number.isSafeInteger(value) && (value as number) >= 0 && (value as number) < end)
    return value as number;
  const range = end === Infinity ? 'of 0 or more' : `from 0 to ${end - 1}`;
  throw new Refusal(`${what} must be a whole number ${range}, and not ${literal(value)}`);
}

interface Actor {
  kind: 'pool' | 'coordinator';
  number: number;
  /** How many there are of its kind. */
  peers: number;
}

/** The part of running a protocol that pools and coordinators have in common. */
export abstract class ProtocolRunner<Self> {
  /** When `start` is due, by the actor's own clock; Infinity once it has run. */
  protected startAt = 0;
  protected timerAt = Infinity;
  messagesSent = 0;
  protected abstract readonly self: Self;
  private isInHandler = false;
  private draw: Random | undefined;
  private readonly inFlight: InFlight;

  constructor(
    readonly context: ActorContext,
    private readonly protocol: NamedProtocol,
    private readonly handlers: Handlers<Self, unknown>,
    private readonly actor: Actor,
    private readonly seed: { plan: ModelPlan; replication: number },
  ) {
    this.inFlight = new InFlight(actor);
  }

  /** When it next needs an instant, unless a message comes. */
  get dueAt(): number {
    return Math.min(this.startAt, this.timerAt);
  }

  startIfDue(): void {
    if (this.startAt !== this.context.now) return;
    this.startAt = Infinity;
    this.run('start', this.handlers.start);
  }

  takeMessage({ from, body }: Message<ProtocolMessage>): void {
    const data: unknown = typeof body.data === 'string' ? JSON.parse(body.data) : body.data;
    this.run('message', this.handlers.message, data, this.context.addresses.nameOf(from));
  }

  runTimerIfDue(): void {
    if (this.timerAt !== this.context.now) return;
    this.timerAt = Infinity;
    this.run('timer', this.handlers.timer);
  }

  protected run(
    name: string,
    handler: Handlers<Self, unknown>['message'],
    data?: unknown,
    from?: ActorAddress,
  ): void {
    if (typeof handler !== 'function') return;
    this.isInHandler = true;
    try {
      const answer: unknown = handler.call(this.handlers, this.self, data, from as ActorAddress);
      if (answer instanceof Promise) {
        // Nobody will wait for it, and a rejection must not bring the process down.
        answer.catch(() => {});
        throw new Refusal('it returned a promise, but handlers cannot be async');
      }
    } catch (error) {
      throw this.failure(name, error);
    } finally {
      this.isInHandler = false;
    }
  }

  private failure(handler: string, error: unknown): PolicyError {
    const { protocol, actor, context } = this;
    const where = `the ${handler} handler of ${actor.kind} ${actor.number} at time ${toUnits(context.time)}`;
    const what = `${error instanceof Refusal ? '' : 'it threw: '}${protocol.describe(error)}`;
    return new PolicyError(`policy "${protocol.name}" failed in ${where}: ${what}`, { cause: error });
  }

  // What `self` does.

  /** An actor acts only in its own instants. An act at any other time would make the result depend on the engine. */
  checkInHandler(method: string): void {
    if (!this.isInHandler)
      throw new Refusal(`self.${method} can only be called while its own actor's handler runs`);
  }

  random(): number {
    const { seed, actor } = this;
    this.draw ??= streamsOf(seed.plan, seed.replication)(`protocol/${actor.kind}/${actor.number}`);
    return this.draw();
  }

  setTimer(after: unknown): void {
    this.checkInHandler('setTimer');
    if (!Number.isFinite(after) || (after as number) <= 0) {
      throw new Refusal(`self.setTimer needs a time above 0, and not ${literal(after)}`);
    }
    this.timerAt = this.context.now + Math.max(1, toTicks(after as number));
  }

  send(address: unknown, data: unknown): void {
    this.checkInHandler('send');
    const to = this.addressOf(address);
    const copier = new DataCopier(PROTOCOL_LIMITS.messageSize, PROTOCOL_LIMITS.nesting, refuseData);
    const copy = copier.copy(data);
    // Many small objects take twenty times the memory of their text, and a flood of them would fill the heap.
    const packed = typeof copy === 'number' ? copy : JSON.stringify(copy);
    const body: ProtocolMessage = { kind: 'protocol', job: NO_JOB, data: packed };
    this.inFlight.checkRoomFor(copier.size, this.context.time);
    this.messagesSent++;
    const { arrivesAt } = this.context.sendDatagram(to, body);
    if (arrivesAt < Infinity) this.inFlight.add(copier.size, arrivesAt);
  }

  private addressOf(address: unknown): Address {
    const { addresses, parameters, address: own } = this.context;
    const { pool, coordinator } = (address ?? {}) as ActorAddress;
    if ((pool === undefined) === (coordinator === undefined)) {
      throw new Refusal(
        `self.send needs an address such as { pool: 3 } or { coordinator: 0 }, and not ${literal(address)}`,
      );
    }
    const to =
      pool === undefined
        ? addresses.firstCoordinator +
          wholeNumber(coordinator, "self.send's coordinator", parameters.coordinators)
        : wholeNumber(pool, "self.send's pool", addresses.pools);
    if (to === own) throw new Refusal('self.send needs the address of another actor, and not its own');
    return to | 0;
  }
}

/** The messages that one actor has on their way. Each actor has a limit of its own, since it cannot know the others'. */
class InFlight {
  private count = 0;
  private size = 0;
  /** The newest is kept apart, since most actors have only one at a time. Infinity stands for none. */
  private newestArrivesAt = Infinity;
  private newestSize = 0;
  /** The sizes of the others, by their times of arrival. */
  private readonly older = new EventQueue<number>();
  private readonly mostMessages: number;
  private readonly mostSize: number;

  constructor(private readonly actor: Actor) {
    this.mostMessages = partOf(PROTOCOL_LIMITS.messagesInFlight, actor.peers);
    this.mostSize = partOf(PROTOCOL_LIMITS.sizeInFlight, actor.peers);
  }

  checkRoomFor(size: number, now: number): void {
    if (this.newestArrivesAt <= now) {
      this.remove(this.newestSize);
      this.newestArrivesAt = Infinity;
    }
    while (this.count > 0 && this.older.nextTime <= now) this.remove(this.older.pop());
    if (this.count < this.mostMessages && this.size + size <= this.mostSize) return;
    throw new Refusal(
      `self.send passed the limit on messages in flight: each ${this.actor.kind} of this machine may have ` +
        `${formatNumber(this.mostMessages)} on their way, with ${formatNumber(this.mostSize)} values and characters in all`,
    );
  }

  add(size: number, arrivesAt: number): void {
    if (this.newestArrivesAt < Infinity) this.older.push(this.newestArrivesAt, 0, this.newestSize);
    this.newestArrivesAt = arrivesAt;
    this.newestSize = size;
    this.count++;
    this.size += size;
  }

  private remove(size: number): void {
    this.count--;
    this.size -= size;
  }
}

function partOf({ all, least }: { all: number; least: number }, actors: number): number {
  return Math.max(least, Math.floor(all / actors));
}

function refuseData(cause: string): never {
  throw new Refusal(`self.send was given ${cause}`);
}

/** What every handler is given. Its methods are bound, so that a handler may take them apart. */
export class CommonSelf implements ActorSelf<unknown> {
  readonly pools: number;
  readonly coordinators: number;
  readonly random: () => number;
  readonly send: (to: ActorAddress, data: unknown) => void;
  readonly setTimer: (after: number) => void;
  readonly #context: ActorContext;

  constructor(
    readonly number: number,
    runner: ProtocolRunner<unknown>,
  ) {
    this.#context = runner.context;
    this.pools = runner.context.addresses.pools;
    this.coordinators = runner.context.parameters.coordinators;
    this.random = () => runner.random();
    this.send = (to, data) => runner.send(to, data);
    this.setTimer = (after) => runner.setTimer(after);
  }

  get now(): number {
    return toUnits(this.#context.time);
  }
}
