/** When actors act, by their own clocks: after reading, and at the times that their periods give. */
import { nextMultiple, toTicks, toUnits } from '../../../core/kernel/ticks.js';
import { COORDINATOR, ROOT } from '../../../core/model/observations.js';
import { holdsProcessors } from '../../../core/model/parameters.js';
import type { Plan } from '../../../core/scenario/plan.js';
import { type Checker, Violation } from './checker.js';
import { isPassed, linkOf, type Passed } from './network.js';
import { windowsOf } from './windows.js';

const READS_FIRST = 'a coordinator acts on a message when it has read it';
const KEEPS_TIME = 'reports and timers keep their times';

/** What a coordinator did because of a message about a job. */
interface Answer {
  coordinator: number;
  job: number;
  time: number;
  /** A fork may have to wait for other decisions, but a master is woken at once. */
  deed: 'began to fork' | 'woke';
}

/** It reads one message at a time, in order of arrival and then of sender, and not in a pause. */
export function readsBeforeActing({ scenario, parameters, poolSizes }: Plan): Checker | null {
  const { latencyTicks, messageTicks, coordinators, finalTicks } = parameters;
  if (latencyTicks === 0) return null;
  const pausesOf = windowsOf(scenario.faults.pauses);
  const readers = Array.from({ length: coordinators }, () => ({ unread: [] as Passed[], freeAt: 0 }));
  /** By job, when the latest request about it had been read. */
  const readAt = new Map<number, number>();
  const answers: Answer[] = [];
  const isRequest = ({ message }: Passed): boolean =>
    message === 'forkRequest' || (message === 'shareDone' && finalTicks > 0);

  function rankOfSender(seen: Passed): number {
    const { pool, coordinator = 0 } = linkOf(seen).from;
    return pool ?? poolSizes.length + coordinator - ROOT;
  }

  function check({ coordinator, job, time, deed }: Answer): void {
    const reader = readers[coordinator];
    const pauses = pausesOf({ coordinator });
    while (reader.unread.length > 0 && (reader.unread.at(-1) as Passed).arrivesAt <= time) {
      const next = reader.unread.pop() as Passed;
      reader.freeAt = Math.max(reader.freeAt, pauses.clockAt(next.arrivesAt)) + messageTicks;
      if (isRequest(next)) readAt.set(next.job, reader.freeAt);
    }
    const delay = pauses.clockAt(time) - (readAt.get(job) ?? Infinity);
    readAt.delete(job);
    if (delay === 0 || (delay > 0 && deed !== 'woke')) return;
    throw new Violation(
      READS_FIRST,
      `coordinator ${coordinator} ${deed} job ${job} at time ${toUnits(time)}, ${delay < 0 ? 'before' : 'later than'} it can have read the request`,
    );
  }

  return {
    see(seen) {
      if (seen.kind === 'decided' && seen.decision === 'fork')
        answers.push({ ...seen, time: seen.startedAt, deed: 'began to fork' });
      if (!isPassed(seen)) return;
      if (seen.kind === 'message' && seen.message === 'wake') answers.push({ ...seen, deed: 'woke' });
      // Where reading is free, no message waits for another.
      if (messageTicks > 0 || isRequest(seen))
        readers[linkOf(seen).to.coordinator ?? ROOT]?.unread.push(seen);
    },
    caughtUp() {
      // The last to be read comes first.
      for (const { unread } of readers) {
        unread.sort(
          (one, other) =>
            other.arrivesAt - one.arrivesAt ||
            rankOfSender(other) - rankOfSender(one) ||
            other.number - one.number,
        );
      }
      for (const answer of answers.splice(0).sort((one, other) => one.time - other.time)) check(answer);
    },
  };
}

/** Periodic messages leave on their periods, and a pool does not keep its last change of load to itself. */
export function periodsKept({ scenario, parameters, poolSizes }: Plan): Checker | null {
  const { latencyTicks, reportTicks, root, information } = parameters;
  if (latencyTicks === 0) return null;
  const { balancer, balancing } = scenario.policy;
  const pausesOf = windowsOf(scenario.faults.pauses);
  const pools = poolSizes.map(() => ({ load: 0, changedAt: -1, reportedAt: -1 }));
  let lastEnd = 0;

  function reportDueAt(pool: number, changedAt: number): number {
    if (reportTicks === 0) return changedAt;
    let dueAt = nextMultiple(changedAt, reportTicks);
    while (dueAt < lastEnd && pausesOf({ pool }).covers(dueAt)) dueAt += reportTicks;
    return dueAt;
  }

  return {
    see(seen) {
      const { pool, time } = seen;
      if (seen.kind === 'finished') lastEnd = Math.max(lastEnd, time);
      if (seen.kind === 'load' && seen.load !== pools[pool].load)
        Object.assign(pools[pool], { load: seen.load, changedAt: time });
      if (seen.kind !== 'lost' && seen.kind !== 'message') return;

      const { from } = seen.kind === 'lost' ? seen : linkOf(seen);
      let offset = 0;
      if (seen.message === 'loadReport' && pool !== COORDINATOR) {
        pools[pool].reportedAt = Math.max(pools[pool].reportedAt, time);
        offset = time % (reportTicks || 1);
      } else if (seen.message === 'summary') offset = time % (root?.summaryTicks ?? 1);
      // A pause puts a timer off, where it skips a report.
      else if (seen.message === 'protocol' && balancer === 'central')
        offset = pausesOf(from).clockAt(time) % toTicks(balancing.interval);
      if (offset === 0) return;
      throw new Violation(
        KEEPS_TIME,
        `a periodic ${seen.message} message left at time ${toUnits(time)}, which is ${toUnits(offset)} into its period`,
      );
    },
    finish() {
      if (information !== 'reports' || holdsProcessors(parameters) || scenario.policy.resizePools) return;
      for (const [pool, { changedAt, reportedAt }] of pools.entries()) {
        if (reportedAt >= changedAt || reportDueAt(pool, changedAt) >= lastEnd) continue;
        throw new Violation(
          KEEPS_TIME,
          `pool ${pool} never reported that its load changed at time ${toUnits(changedAt)}`,
        );
      }
    },
  };
}
