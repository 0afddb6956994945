import { toTicks, toUnits } from '../../../core/kernel/ticks.js';
import type { MessageKind } from '../../../core/model/messages.js';
import {
  COORDINATOR,
  type MessagePassed,
  type Observation,
  type PeerMessagePassed,
  ROOT,
} from '../../../core/model/observations.js';
import type { ActorAddress } from '../../../core/placement/policy.js';
import type { Plan } from '../../../core/scenario/plan.js';
import { type Checker, Violation } from './checker.js';
import { windowsOf } from './windows.js';

const IN_ORDER = 'a link keeps its order';
const ON_TIME = 'only a fault loses or delays a message';
const STANDS_STILL = 'a paused actor does nothing';

const DATAGRAMS: MessageKind[] = ['loadReport', 'summary', 'protocol'];

export type Passed = MessagePassed | PeerMessagePassed;

interface Link {
  from: ActorAddress;
  to: ActorAddress;
}

export function isPassed(seen: Observation): seen is Passed {
  return seen.kind === 'message' || seen.kind === 'peerMessage';
}

export function linkOf(seen: Passed): Link {
  if (seen.kind === 'peerMessage') {
    const { pool, from, to } = seen;
    return pool === COORDINATOR
      ? { from: { coordinator: from }, to: { coordinator: to } }
      : { from: { pool: from }, to: { pool: to } };
  }
  const { pool, coordinator } = seen;
  const [upper, lower] =
    pool === COORDINATOR ? [{ coordinator: ROOT }, { coordinator }] : [{ coordinator }, { pool }];
  return seen.toPool ? { from: upper, to: lower } : { from: lower, to: upper };
}

function nameOf({ pool, coordinator }: ActorAddress): string {
  if (pool !== undefined) return `pool ${pool}`;
  return coordinator === ROOT ? 'the root' : `coordinator ${coordinator}`;
}

export function nameOfLink({ from, to }: Link): string {
  return `${nameOf(from)} to ${nameOf(to)}`;
}

function describe({ message, time }: { message: MessageKind; time: number }, { from, to }: Link): string {
  return `the ${message} message that ${nameOf(from)} sent to ${nameOf(to)} at time ${toUnits(time)}`;
}

/** Each message arrives once, in its turn, and no sooner than it can. It is later only where a draw may have delayed it. */
export function linksHold({ scenario: { faults, coordination } }: Plan): Checker {
  const cutsOf = windowsOf(faults.cuts);
  const pausesOf = windowsOf(faults.pauses);
  const resendTicks =
    faults.resendAfter === undefined ? 4 * toTicks(coordination.latency) : toTicks(faults.resendAfter);
  const latest = new Map<string, Passed>();

  function latencyOf({ from, to }: Link): number {
    const { latency, poolLatency = latency, root } = coordination;
    if (from.coordinator === ROOT || to.coordinator === ROOT) return toTicks(root.latency ?? latency);
    return toTicks(from.pool !== undefined && to.pool !== undefined ? poolLatency : latency);
  }

  function firstUncut(link: Link, time: number): number {
    let free = time;
    while (cutsOf(link.from).covers(free) || cutsOf(link.to).covers(free)) {
      free = cutsOf(link.to).firstFree(cutsOf(link.from).firstFree(free));
    }
    return free;
  }

  function checkOrder(seen: Passed, link: Link, ahead: Passed | undefined): void {
    if (!ahead || (seen.number > ahead.number && seen.arrivesAt >= ahead.arrivesAt)) return;
    const fault =
      seen.number === ahead.number ? 'came twice' : `changed places with ${describe(ahead, link)}`;
    throw new Violation(IN_ORDER, `${describe(seen, link)} ${fault}`);
  }

  function checkArrival(seen: Passed, link: Link, ahead: Passed | undefined): void {
    const isDatagram = DATAGRAMS.includes(seen.message);
    let leavesAt = firstUncut(link, seen.time);
    if (isDatagram && leavesAt > seen.time)
      throw new Violation(ON_TIME, `${describe(seen, link)} got through a cut`);
    const dueAt = (): number =>
      pausesOf(link.to).firstFree(Math.max(leavesAt + latencyOf(link), ahead?.arrivesAt ?? 0));
    const earliest = dueAt();
    if (faults.jitter > 0 && seen.arrivesAt > earliest) return;
    // Any number of attempts may have been lost, but each takes a known time.
    while (faults.loss > 0 && !isDatagram && dueAt() < seen.arrivesAt)
      leavesAt = firstUncut(link, leavesAt + resendTicks);
    if (seen.arrivesAt === dueAt()) return;
    throw new Violation(
      ON_TIME,
      `${describe(seen, link)} arrived at ${toUnits(seen.arrivesAt)}, and was due at ${toUnits(earliest)}`,
    );
  }

  return {
    see(seen) {
      if (seen.kind === 'lost') {
        const hasCause = faults.loss > 0 || firstUncut(seen, seen.time) > seen.time;
        if (!hasCause || !DATAGRAMS.includes(seen.message))
          throw new Violation(ON_TIME, `${describe(seen, seen)} was lost`);
      }
      if (!isPassed(seen)) return;
      const link = linkOf(seen);
      const name = nameOfLink(link);
      checkOrder(seen, link, latest.get(name));
      checkArrival(seen, link, latest.get(name));
      latest.set(name, seen);
    },
  };
}

/** Nor does a message reach it, and its decision is put off by just the pause. `workConserved` finds a thread that works through a pause. */
export function pausedDoNothing({ scenario, parameters }: Plan): Checker | null {
  if (!scenario.faults.pauses) return null;
  const pausesOf = windowsOf(scenario.faults.pauses);

  function check(actor: ActorAddress, time: number, deed: string): void {
    if (!pausesOf(actor).covers(time)) return;
    throw new Violation(STANDS_STILL, `${nameOf(actor)} ${deed} at time ${toUnits(time)}, in a pause`);
  }

  return {
    see(seen) {
      const { kind, pool, time } = seen;
      if (isPassed(seen)) {
        const { from, to } = linkOf(seen);
        check(from, time, `sent a ${seen.message} message`);
        check(to, seen.arrivesAt, `got a ${seen.message} message`);
      } else if (seen.kind === 'lost') {
        check(seen.from, time, `sent a ${seen.message} message`);
      } else if (seen.kind === 'decided') {
        const { coordinator, job, startedAt } = seen;
        const pauses = pausesOf({ coordinator });
        check({ coordinator }, time, `placed job ${job}`);
        const taken = pauses.clockAt(time) - pauses.clockAt(startedAt);
        if (coordinator !== ROOT && taken !== parameters.decisionTicks) {
          throw new Violation(
            STANDS_STILL,
            `coordinator ${coordinator} took ${toUnits(taken)} outside its pauses to decide about job ${job}, and not ${toUnits(parameters.decisionTicks)}`,
          );
        }
      } else if (kind !== 'paused' && pool !== COORDINATOR) {
        check({ pool }, time, `showed the event "${kind}"`);
      }
    },
  };
}
