/** Finds a coordinator that gets messages faster than it can read them. */

import type { ServerTotals } from '../model/measurements.js';
import { jobsInATick } from '../scenario/fault-times.js';
import type { Plan } from '../scenario/plan.js';
import { coordinatorShares, leastReadingLoad } from '../scenario/reading-load.js';
import { InputError } from '../support/errors.js';
import { LIMITS } from '../support/limits.js';
import { sum } from '../support/sum.js';
import { formatNumber } from '../support/words.js';
import { FULL_LOAD } from '../workload/overload.js';
import type { FaultBacklog } from './fault-backlog.js';
import { variability } from './offered-load.js';
import { ALWAYS_BUSY, backlogByChance, SAMPLE_JOBS } from './saturation.js';
import type { Glance } from './snapshot.js';

const MESSAGES_BETWEEN_LOOKS = 50_000;
/** A run that is stopped cannot correct itself, so its backlog must be this many times what chance explains. */
const MARGIN_TO_STOP = 2;
/** Hardly any message is delayed by more than this many times the mean jitter. */
const JITTERS = 5;

/** The last look by which a coordinator had had time to spare. */
interface Rest {
  time: number;
  arrived: number;
  occupiedTicks: number;
}

const occupiedTicksOf = ({ readingTicks, pausedTicks }: ServerTotals): number => readingTicks + pausedTicks;

export class ReadingTest {
  /** Messages can pile up between two samples of the machine, so this test asks for stops of its own. */
  nextAt: number;
  /** The coordinator that cannot keep up, as of the last look. */
  behind: number | undefined;
  private last = { time: 0, messages: 0 };
  private readonly rests: Rest[];
  private readonly foretold: number | undefined;
  private readonly shares: number[];

  constructor(
    private readonly plan: Plan,
    private readonly faults: FaultBacklog,
  ) {
    const { messageTicks, coordinators } = plan.parameters;
    const { coordinator, load } = leastReadingLoad(plan);
    this.nextAt = messageTicks > 0 ? 1 : Infinity;
    this.foretold = load >= FULL_LOAD ? coordinator : undefined;
    this.shares = coordinatorShares(plan);
    this.rests = Array(messageTicks > 0 ? coordinators : 0).fill({ time: 0, arrived: 0, occupiedTicks: 0 });
  }

  /** Says whether the run should stop now. */
  look(glance: Glance): boolean {
    const { plan, rests, foretold } = this;
    if (rests.length === 0) return false;
    const { time, arrived, servers } = glance;
    if (time === this.nextAt) this.planNextLook(glance);
    for (const [number, rest] of rests.entries()) {
      const occupiedTicks = occupiedTicksOf(servers[number]);
      if (occupiedTicks - rest.occupiedTicks < ALWAYS_BUSY * (time - rest.time))
        rests[number] = { time, arrived, occupiedTicks };
    }
    const lags = rests.map((_, number) => this.lagOf(number, glance));
    const worst = lags.indexOf(Math.max(...lags));
    this.behind = foretold ?? (lags[worst] > 1 ? worst : undefined);
    if (this.isPastLimit(glance)) {
      this.behind ??= this.unexplained(glance);
      return true;
    }
    // Given jobs run to their end for as long as there is room for their messages.
    if (plan.jobs) return false;
    if (foretold !== undefined) return arrived >= SAMPLE_JOBS;
    const hasLasted = arrived - rests[worst].arrived >= Math.max(SAMPLE_JOBS, plan.scenario.run.warmup);
    return hasLasted && lags[worst] > MARGIN_TO_STOP;
  }

  private planNextLook({ time, servers }: Glance): void {
    const messages = sum(servers.map(({ messagesRead, unread }) => messagesRead + unread));
    const growth = Math.min(2, MESSAGES_BETWEEN_LOOKS / Math.max(1, messages - this.last.messages));
    this.nextAt = time + Math.ceil(growth * (time - this.last.time));
    this.last = { time, messages };
  }

  /** The time that a coordinator needs for the messages that neither travel nor faults account for. */
  private ticksBehind(number: number, { time, servers }: Glance): number {
    const { messageTicks, latencyTicks, faults } = this.plan.parameters;
    const travelTicks = latencyTicks + JITTERS * (faults?.jitter ?? 0);
    // Every pool may speak at once.
    const queued = servers[number].unread - this.plan.poolSizes.length;
    return queued * messageTicks - travelTicks - this.faults.ticksBy(time);
  }

  /** The jobs that it gets in that time, over the backlog that chance explains. 0 if it has just had time to spare. */
  private lagOf(number: number, glance: Glance): number {
    const { scenario, jobs } = this.plan;
    const [rest, share] = [this.rests[number], this.shares[number]];
    if (jobs || rest.time === glance.time) return 0;
    const rate = share * jobsInATick(this.plan);
    const chance = backlogByChance(share * (glance.arrived - rest.arrived), variability(scenario));
    return (rate * this.ticksBehind(number, glance)) / chance;
  }

  private isPastLimit({ servers }: Glance): boolean {
    const { poolSizes, parameters, jobs } = this.plan;
    const links = poolSizes.length * (parameters.structure === 'shared' ? parameters.coordinators : 1);
    const limit = this.foretold === undefined || jobs ? LIMITS.unread : MESSAGES_BETWEEN_LOOKS;
    return sum(servers.map(({ unread }) => unread)) - links > limit;
  }

  /** The coordinator that is furthest behind. If none is, the run cannot go on, and yet it is not saturated. */
  private unexplained(glance: Glance): number {
    const ticks = this.rests.map((_, number) => this.ticksBehind(number, glance));
    const most = Math.max(...ticks);
    if (most > 0) return ticks.indexOf(most);
    throw new InputError(
      `${this.plan.origin}: over ${formatNumber(LIMITS.unread)} messages to coordinators are under way or held up ` +
        'by faults, which is the limit; send fewer, or shorten the pauses, cuts or latency',
    );
  }
}
