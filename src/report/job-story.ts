/** What happens to one job, in sentences. `run --explain` and the lab both tell it. */
import { toUnits } from '../core/kernel/ticks.js';
import { numbersIn } from '../core/model/address-map.js';
import type {
  Arrived,
  Decided,
  MessagePassed,
  Observation,
  ThreadMade,
  ThreadMoved,
} from '../core/model/observations.js';
import { holdsProcessors } from '../core/model/parameters.js';
import type { Submodel } from '../core/model/submodel.js';
import { candidateCount, fewestThreads } from '../core/placement/fork.js';
import type { Plan } from '../core/scenario/plan.js';
import { withUnit } from '../core/scenario/time-unit.js';
import type { HOME_RULES } from '../core/schema/policy.js';
import { sum } from '../core/support/sum.js';
import { allOf, exactPercent, formatPercent, plural } from '../core/support/words.js';
import { formatTime } from './describe.js';

/** A pool that a decision chose: its load as the decision saw it, and as it was. */
interface ChosenPool {
  pool: number;
  size: number;
  seenLoad: number;
  load: number;
}

/** A sentence names no more pools than this, and a story tells no more moves. */
const MOST_NAMED = 8;
const MOST_MOVES = 20;

const HOME_REASONS: Record<(typeof HOME_RULES)[number], string> = {
  'least-loaded': 'takes the pool with the least load',
  'least-claimed': 'takes the pool with the least load, counting the threads that jobs in INIT will want',
  'fewest-jobs': 'takes the pool with the fewest jobs',
  'two-choices': 'takes the less loaded of two pools drawn at random',
  random: 'draws a pool at random',
  'round-robin': 'takes the pools in turn',
  'best-fit': 'takes the smallest pool with room for every thread, or else the one that the job crowds least',
};

/** It must hear the job's observations on the sequential engine, since it reads true loads from the model. */
export class JobStory {
  /** Times are in ticks. */
  readonly lines: { time: number; text: string }[] = [];
  /** Those that have a share of the job. */
  pools: number[] = [];
  private arrival = 0;
  /** A decision's messages are seen just before it. */
  private chosen: ChosenPool[] = [];
  private hasBegunPara = false;
  /** The pool is left out if several shares ended together. */
  private lastShare: { time: number; pool?: number } = { time: -1 };
  private threadsMoved = 0;
  private movesTold = 0;
  /** The threads of the latest move, which share a line. */
  private moving: (ThreadMoved & { threads: number }) | undefined;

  /** `looksForIdler` says to search all the pools for a home that was truly less loaded, which takes time. */
  constructor(
    private readonly plan: Plan,
    private readonly model: Submodel,
    private readonly looksForIdler = false,
  ) {}

  see(seen: Observation): void {
    if (seen.kind === 'arrived') this.begin(seen);
    else if (seen.kind === 'message') this.noteMessage(seen);
    else if (seen.kind === 'decided') this.tellDecision(seen);
    else if (seen.kind === 'threadMade') this.tellPhase(seen);
    else if (seen.kind === 'threadMoved') this.tellMove(seen);
    else if (seen.kind === 'finished') this.end(seen.time);
  }

  private tell(time: number, ...sentences: (string | false | undefined)[]): void {
    this.lines.push({ time, text: sentences.filter(Boolean).join(' ') });
  }

  private duration(ticks: number): string {
    return withUnit(formatTime(toUnits(ticks)), this.plan.scenario);
  }

  private begin({ time, desired, jobClass }: Arrived): void {
    const { scenario, classes } = this.plan;
    const kind = scenario.workload.classes ? ` in the class “${classes[jobClass].name}”` : '';
    this.arrival = time;
    this.tell(time, `Arrived${kind}, asking for ${plural(desired, 'thread')}.`);
  }

  private noteMessage({ message, time, pool, seenLoad }: MessagePassed): void {
    if (message === 'shareDone') this.lastShare = time > this.lastShare.time ? { time, pool } : { time };
    if (seenLoad !== undefined) this.chosen.push({ pool, seenLoad, ...this.model.pools[pool].status() });
  }

  // Decisions.

  private tellDecision(decided: Decided): void {
    const { decision, time, shares } = decided;
    if (decision === 'group') this.tellGroup(decided);
    else if (decision !== 'fork') {
      this.tellAdmission(decided);
      this.tell(time, ...this.homeSentences(decided));
    }
    if (shares.length > 0) this.tell(time, ...this.forkSentences(decided));
    this.chosen = [];
    this.pools = shares.map(({ pool }) => pool);
  }

  private tellGroup({ time, home, basis }: Decided): void {
    const { pools, addresses } = this.model;
    const load = sum(numbersIn(addresses.poolsOf(home)).map((pool) => pools[pool].status().load));
    this.tell(
      time,
      `The root sent it to coordinator ${home}, whose group seemed the least loaded for its size.`,
      `It counted ${plural(basis.groupLoad ?? 0, 'thread')} there, with those that jobs had yet to fork, and the pools had ${load}.`,
    );
  }

  private tellAdmission({ job, queuedAt }: Decided): void {
    const waited = this.model.ledger.find(job)?.admissionTicks ?? 0;
    const { parameters } = this.plan;
    const until = holdsProcessors(parameters) ? 'a free processor for every thread' : 'an idle processor';
    if (waited > 0)
      this.tell(
        queuedAt,
        `Admitted after waiting ${this.duration(waited)} for its turn and ${until} (policy.admission: ${parameters.admission}).`,
      );
  }

  private homeSentences(decided: Decided): (string | false)[] {
    const { home, basis } = decided;
    const { parameters, scenario } = this.plan;
    const { load } = this.model.pools[home].status();
    const start = `Its home is pool ${home}`;
    if (holdsProcessors(parameters))
      return [`${start}, the first in which the batch queue found it processors.`];
    const rule = scenario.policy.home;
    const isBlind =
      this.isGuess(decided) ||
      (this.followsHomeRule(decided) && (rule === 'random' || rule === 'round-robin'));
    // With no INIT, the fork may give the home no thread, and then no message tells what was believed of it.
    const seenLoad = isBlind ? load : (this.chosen.find(({ pool }) => pool === home)?.seenLoad ?? load);
    const age =
      basis.reportAge > 0
        ? ` The coordinator's last news of it was ${this.duration(basis.reportAge)} old.`
        : '';
    return [
      seenLoad === load
        ? `${start}, which had a load of ${load}.`
        : `${start}, whose load was believed to be ${seenLoad} but was ${load}.${age}`,
      this.homeReason(decided),
      this.looksForIdler && this.idlerPool(decided, load),
    ];
  }

  /** Whether the pool was drawn at random for want of a token. */
  private isGuess({ decision, basis }: Decided): boolean {
    return this.plan.parameters.information === 'tokens' && decision !== 'fork' && !basis.spentToken;
  }

  private followsHomeRule({ basis }: Decided): boolean {
    return this.plan.parameters.information !== 'tokens' && !basis.ownRules.home;
  }

  private homeReason(decided: Decided): string {
    const { information } = this.plan.parameters;
    const { basis } = decided;
    if (this.isGuess(decided)) return 'The coordinator had no token, so it drew the pool at random.';
    if (information === 'tokens') return "That pool's token was the coordinator's oldest.";
    if (basis.choices === 1)
      return `It was the only pool that ${information === 'probes' ? 'answered a probe' : 'the job could use'}.`;
    const rule = this.plan.scenario.policy.home;
    const among =
      information === 'probes'
        ? ` The choice was among the ${basis.choices} pools that answered a probe.`
        : '';
    return `${basis.ownRules.home ? "Your policy's home rule chose it." : `The rule ${rule} ${HOME_REASONS[rule]}.`}${among}`;
  }

  private idlerPool({ coordinator, jobClass }: Decided, homeLoad: number): string | false {
    const { pools, addresses } = this.model;
    let idlest = { pool: -1, load: homeLoad };
    for (const pool of this.plan.classes[jobClass].pools ?? numbersIn(addresses.poolsOf(coordinator))) {
      const { load, size } = pools[pool].status();
      if (size > 0 && load < idlest.load) idlest = { pool, load };
    }
    return idlest.pool >= 0 && `The least loaded was in truth pool ${idlest.pool}, with ${idlest.load}.`;
  }

  private forkSentences(decided: Decided): (string | false)[] {
    const { shares, desired } = decided;
    const { parameters, scenario } = this.plan;
    const threads = sum(shares.map((share) => share.threads));
    const split = shares.length > 1 ? `, as ${listOf(shares.map((share) => share.threads))}` : '';
    const outcome = (offer: string): string =>
      `Wanted ${plural(desired, 'thread')}; ${offer}; got ${threads}${split}.`;
    if (holdsProcessors(parameters))
      return [
        outcome(`${poolsIn(shares)} had room`),
        'A batch queue gives every thread a processor of its own.',
      ];
    const seen = this.chosen.map(({ size, seenLoad }) => Math.max(0, size - seenLoad));
    const real = listOf(this.chosen.map(({ size, load }) => Math.max(0, size - load)));
    const offer = this.isGuess(decided)
      ? `had ${real} idle, but with no token was taken to be full`
      : listOf(seen) === real
        ? `had ${real} idle`
        : `seemed to have ${listOf(seen)} idle, but had ${real}`;
    return [
      outcome(`${poolsIn(shares)} ${offer}`),
      decided.basis.ownRules.fork
        ? "Your policy's fork rule chose that."
        : this.forkReason(decided, threads, sum(seen)),
      scenario.policy.dynamicParallelism && 'Process control may change the number later.',
    ];
  }

  /** Unless the job got all that it wanted, every candidate that seemed to have an idle processor has a share. */
  private forkReason({ desired, basis }: Decided, threads: number, idle: number): string {
    const { minParallelism, spanning } = this.plan.scenario.policy;
    if (idle >= desired) return 'The idle processors were enough for every thread.';
    const fewest = fewestThreads(minParallelism, desired);
    if (threads < Math.min(desired, Math.max(idle, fewest)))
      return 'A gang can have no more threads than its pool has processors.';
    const candidates = candidateCount(spanning, desired, basis.meanSize, basis.choices);
    const limit =
      this.plan.parameters.information === 'tokens'
        ? ' With tokens, a job stays in its home.'
        : candidates < basis.choices
          ? ` With policy.spanning: ${spanning}, it could use only ${candidates > 1 ? `${candidates} pools` : 'its home'}.`
          : '';
    if (threads <= idle)
      return `A job that cannot have all its threads gets one for each idle processor.${limit}`;
    if (minParallelism * desired < 1) return `Every job gets at least one thread.${limit}`;
    const part = { 0.5: 'half', 1: 'all' }[minParallelism] ?? exactPercent(minParallelism);
    const rounding = Math.abs(minParallelism * desired - fewest) > 1e-6 ? ', rounded down' : '';
    return `That is because policy.minParallelism guarantees a job ${part} of its threads${rounding}, even if they must share processors.${limit}`;
  }

  // Threads.

  private tellPhase({ time, pool, phase, work, workTicks }: ThreadMade): void {
    if (phase === 'final') this.tell(time, this.threadsAreDone(), `It finishes on one, in pool ${pool}.`);
    if (phase !== 'para' || this.hasBegunPara) return;
    this.hasBegunPara = true;
    const overhead = work > 0 ? toUnits(workTicks) / work - 1 : 0;
    const cause = this.pools.length > 1 ? 'spanning and distance add' : 'distance from memory adds';
    this.tell(time, `Its threads began. In pool ${pool}, ${cause} ${formatAdded(overhead)} to their work.`);
  }

  private threadsAreDone(): string {
    const { pool } = this.lastShare;
    return `Its threads are done${this.pools.length > 1 && pool !== undefined ? `, those in pool ${pool} last` : ''}.`;
  }

  private tellMove(seen: ThreadMoved): void {
    const { time, pool, to } = seen;
    const { moving: last } = this;
    const earlier = last?.time === time && last.pool === pool && last.to === to ? last : undefined;
    const threads = (earlier?.threads ?? 0) + 1;
    const remainingTicks = (earlier?.remainingTicks ?? 0) + seen.remainingTicks;
    const workTicks = (earlier?.workTicks ?? 0) + seen.workTicks;
    this.moving = { ...seen, threads, remainingTicks, workTicks };
    this.threadsMoved++;
    if (!earlier && ++this.movesTold === MOST_MOVES + 1)
      this.tell(time, 'More of its threads moved from here on.');
    if (this.movesTold > MOST_MOVES) return;
    if (earlier) this.lines.pop();
    const added = formatAdded(workTicks / remainingTicks - 1);
    this.tell(
      time,
      `${plural(threads, 'thread')} moved from pool ${pool} to pool ${to}, which added ${added} to the work that was left.`,
    );
  }

  private end(time: number): void {
    const moves = this.threadsMoved > 0 ? `, after ${plural(this.threadsMoved, 'move')}` : '';
    if (this.plan.parameters.finalTicks === 0 && this.pools.length > 1)
      this.tell(time, this.threadsAreDone());
    this.tell(time, `Ended, with a response time of ${this.duration(time - this.arrival)}${moves}.`);
  }
}

function formatAdded(part: number): string {
  return part < 0.0005 ? 'nothing' : formatPercent(part, part < 0.01 ? 1 : 0);
}

function listOf(items: (string | number)[]): string {
  const more = items.length - MOST_NAMED;
  return allOf(more > 1 ? [...items.slice(0, MOST_NAMED), `${more} more`] : items);
}

function poolsIn(pools: readonly { pool: number }[]): string {
  return `${pools.length > 1 ? 'pools' : 'pool'} ${listOf(pools.map(({ pool }) => pool))}`;
}
