import { toUnits } from '../../core/kernel/ticks.js';
import type { Decided } from '../../core/model/observations.js';
import type { Plan } from '../../core/scenario/plan.js';
import { timeLabel } from '../../core/scenario/time-unit.js';
import { groupBy } from '../../core/structures/group-by.js';
import { formatTime } from '../describe.js';
import type { Table } from '../html/table.js';
import type { Recording } from './recording.js';

/** What a recording tells of a job. One that was placed before the window has no decision. */
export interface SeenJob {
  number: number;
  decision?: Decided;
  /** The pools with a share of its parallel threads. */
  pools: Set<number>;
  firstRan: number;
  lastRan: number;
  messages: number;
  /** The pool to which each of its threads was seen to move. */
  movedTo: number[];
}

export function isSpanning({ pools }: SeenJob): boolean {
  return pools.size > 1;
}

/** By rising number. */
export function seenJobs({
  stints,
  fluidStays,
  messages,
  moves,
  decisions,
}: Recording): Map<number, SeenJob> {
  const stays = [...stints, ...fluidStays];
  const jobs = new Map<number, SeenJob>();
  const numbers = new Set([...stays, ...messages, ...moves, ...decisions].map(({ job }) => job));
  for (const number of [...numbers].sort((one, other) => one - other)) {
    jobs.set(number, {
      number,
      pools: new Set(),
      firstRan: Infinity,
      lastRan: -Infinity,
      messages: 0,
      movedTo: [],
    });
  }
  const jobOf = ({ job }: { job: number }): SeenJob => jobs.get(job) as SeenJob;
  for (const decision of decisions) {
    if (decision.decision !== 'group') jobOf(decision).decision = decision;
    for (const { pool } of decision.shares) jobOf(decision).pools.add(pool);
  }
  for (const stay of stays) {
    const job = jobOf(stay);
    if (stay.phase === 'para' && stay.guest === undefined) job.pools.add(stay.pool);
    job.firstRan = Math.min(job.firstRan, stay.time);
    job.lastRan = Math.max(job.lastRan, stay.until);
  }
  for (const message of messages) jobOf(message).messages++;
  for (const move of moves) {
    jobOf(move).pools.add(move.pool);
    jobOf(move).movedTo.push(move.to);
  }
  return jobs;
}

/** "2 to pool 1, 1 to pool 4". */
function describeMovesTo(pools: readonly number[]): string {
  return groupBy(pools, (pool) => pool)
    .map((same) => `${same.length} to pool ${same[0]}`)
    .join(', ');
}

export function jobTable(jobs: readonly SeenJob[], { classes, scenario }: Plan): Table {
  const time = (ticks: number): string => (Number.isFinite(ticks) ? formatTime(toUnits(ticks)) : '');
  const hasClasses = classes.length > 1;
  const hasCoordinators = scenario.coordination.coordinators > 1;
  const hasMoves = jobs.some(({ movedTo }) => movedTo.length > 0);
  return {
    header: [
      'Job',
      ...(hasClasses ? ['Class'] : []),
      'Pools',
      ...(hasCoordinators ? ['Coordinator'] : []),
      'Home',
      'Threads',
      'Desired',
      timeLabel('Seen from', scenario),
      timeLabel('Seen until', scenario),
      'Messages',
      ...(hasMoves ? ['Threads moved'] : []),
    ],
    rows: jobs.map(({ number, decision, pools, firstRan, lastRan, messages, movedTo }) => [
      number,
      ...(hasClasses ? [decision && classes[decision.jobClass].name] : []),
      [...pools].join(', '),
      ...(hasCoordinators ? [decision?.coordinator] : []),
      decision?.home,
      decision?.shares.map(({ threads }) => threads).join(' + '),
      decision?.desired,
      time(firstRan),
      time(lastRan),
      messages,
      ...(hasMoves ? [describeMovesTo(movedTo)] : []),
    ]),
    wordColumns: hasClasses ? 3 : 2,
  };
}
