import { toTicks, toUnits } from '../../../core/kernel/ticks.js';
import type { ThreadMoved } from '../../../core/model/observations.js';
import type { Plan } from '../../../core/scenario/plan.js';
import { at, type Checker, Violation } from './checker.js';
import { meterOf, type OnServed } from './work-meters.js';

const INVARIANT = 'work is conserved';

interface Account {
  /** In units, before overheads: what the job asked for, how far spread may move that, and what its threads got. */
  demanded: number;
  leeway: number;
  assigned: number;
  /** With overheads, and the cost of moves. */
  assignedTicks: number;
  doneTicks: number;
  slackTicks: number;
}

/** A job's threads are given the work that it asked for, and processors spend exactly that on them. */
export function workConserved(plan: Plan): Checker {
  const { parameters } = plan;
  const accounts = new Map<number, Account>();
  const ended: number[] = [];

  function accountOf(job: number): Account {
    const account = accounts.get(job) ?? {
      demanded: 0,
      leeway: 0,
      assigned: 0,
      assignedTicks: 0,
      doneTicks: 0,
      slackTicks: 0,
    };
    accounts.set(job, account);
    return account;
  }

  function audit(job: number): void {
    const { demanded, leeway, assigned, assignedTicks, doneTicks, slackTicks } = accountOf(job);
    accounts.delete(job);
    if (Math.abs(assigned - demanded) > leeway + 1e-9 * demanded) {
      throw new Violation(
        INVARIANT,
        `job ${job} asked for ${demanded} of work, and its threads were given ${assigned}`,
      );
    }
    if (Math.abs(doneTicks - assignedTicks) > slackTicks) {
      throw new Violation(
        INVARIANT,
        `job ${job} had ${toUnits(assignedTicks)} to do, and ran for ${toUnits(doneTicks)}`,
      );
    }
  }

  const onServed: OnServed = (job, ticks, slack) => {
    accountOf(job).doneTicks += ticks;
    accountOf(job).slackTicks += slack;
  };
  const meter = meterOf(plan, onServed);
  return {
    see(seen) {
      meter(seen);
      if (seen.kind === 'decided' && seen.shares.length > 0) {
        const account = accountOf(seen.job);
        const threads = seen.shares.reduce((sum, share) => sum + share.threads, 0);
        account.demanded = toUnits(parameters.initTicks) + seen.work + toUnits(parameters.finalTicks);
        account.leeway = Math.min(threads * parameters.spread, seen.work);
      } else if (seen.kind === 'threadMade') {
        accountOf(seen.job).assigned += seen.work;
        accountOf(seen.job).assignedTicks += seen.workTicks;
      } else if (seen.kind === 'threadMoved') {
        checkCost(seen, plan);
        accountOf(seen.job).assignedTicks += seen.workTicks - seen.remainingTicks;
      } else if (seen.kind === 'finished') {
        ended.push(seen.job);
      }
    },
    caughtUp() {
      for (const job of ended.splice(0)) audit(job);
    },
  };
}

function checkCost(move: ThreadMoved, plan: Plan): void {
  const { job, remainingTicks, workTicks } = move;
  const expected = workAfter(move, plan);
  if (workTicks === expected && Number.isInteger(remainingTicks) && remainingTicks > 0) return;
  throw new Violation(
    INVARIANT,
    `a move turned ${toUnits(remainingTicks)} of job ${job}'s work into ${toUnits(workTicks)}, and not ${toUnits(expected)}, ${at(move)}`,
  );
}

function workAfter(
  { pool, to, remainingTicks }: ThreadMoved,
  { scenario, machine, poolSizes }: Plan,
): number {
  const { model, move, moveCost, memoryShare, spanning } = scenario.overheads;
  if (model === 'none') return remainingTicks;
  const distance = model === 'linear' ? undefined : machine.distance?.(pool, to);
  const usual = distance === undefined ? spanning * poolSizes[to] : memoryShare * Math.max(0, distance - 1);
  return Math.round(remainingTicks * (1 + (move ?? usual))) + toTicks(moveCost);
}
