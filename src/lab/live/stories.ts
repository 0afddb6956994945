import { toUnits } from '../../core/kernel/ticks.js';
import type {
  Arrived,
  Decided,
  MessagePassed,
  Observation,
  ThreadMade,
  ThreadMoved,
} from '../../core/model/observations.js';
import { holdsProcessors } from '../../core/model/parameters.js';
import type { Submodel } from '../../core/model/submodel.js';
import type { Plan } from '../../core/scenario/plan.js';
import { withUnit } from '../../core/scenario/time-unit.js';
import { formatPercent, plural } from '../../core/support/words.js';
import { JobColours } from '../../report/charts/job-colours.js';
import { formatTime } from '../../report/describe.js';
import type { JobFrame, Story } from './frame.js';
import { type ChosenPool, describeDecision } from './words.js';

interface Told extends JobFrame {
  arrival: number;
  /** Those that have a share of it. */
  pools: number[];
  lines: Story['lines'];
  hasBegunPara: boolean;
  threadsMoved: number;
}

/** What has happened to each job in the system, in words. Of ended jobs, only the followed one is kept. */
export class Stories {
  private readonly current = new Map<number, Told>();
  private readonly colours = new JobColours();
  private followed: Told | undefined;
  /** A decision's messages are seen just before it. */
  private chosen: ChosenPool[] = [];

  constructor(
    private readonly plan: Plan,
    private readonly model: Submodel,
  ) {}

  get count(): number {
    return this.current.size;
  }

  jobs(): JobFrame[] {
    return Array.from(this.current.values(), ({ job, colour }) => ({ job, colour }));
  }

  follow(job: number | undefined): Story | undefined {
    if (this.followed?.job !== job) this.followed = job === undefined ? undefined : this.current.get(job);
    if (!this.followed) return undefined;
    const { job: number, colour, lines, pools } = this.followed;
    const state = this.current.has(number) ? this.model.progressOf(number)?.state : 'ended';
    return { job: number, colour, lines, pools, state };
  }

  see(seen: Observation): void {
    if (seen.kind === 'arrived') this.begin(seen);
    else if (seen.kind === 'message') this.noteChoice(seen);
    else if (seen.kind === 'decided') this.tellDecision(seen);
    else if (seen.kind === 'threadMade') this.tellPhase(seen);
    else if (seen.kind === 'threadMoved') this.tellMove(seen);
    else if (seen.kind === 'finished') this.end(seen.job, seen.time);
  }

  private begin({ job, time, desired, jobClass }: Arrived): void {
    const { scenario, classes } = this.plan;
    this.current.set(job, {
      job,
      arrival: time,
      pools: [],
      colour: this.colours.take(),
      lines: [],
      hasBegunPara: false,
      threadsMoved: 0,
    });
    const kind = scenario.workload.classes ? ` in the class “${classes[jobClass].name}”` : '';
    this.tell(job, time, `Arrived${kind}, asking for ${plural(desired, 'thread')}.`);
  }

  private noteChoice({ pool, seenLoad }: MessagePassed): void {
    if (seenLoad === undefined || holdsProcessors(this.plan.parameters)) return;
    this.chosen.push({ pool, seenLoad, ...this.model.pools[pool].status() });
  }

  private tellDecision(decided: Decided): void {
    this.tell(decided.job, decided.time, describeDecision(decided, this.chosen));
    this.chosen = [];
    const told = this.current.get(decided.job);
    if (told) told.pools = decided.shares.map(({ pool }) => pool);
  }

  private tellPhase({ job, time, pool, phase, work, workTicks }: ThreadMade): void {
    const told = this.current.get(job);
    if (phase === 'final') this.tell(job, time, `Its threads are done. It finishes on one, in pool ${pool}.`);
    if (phase !== 'para' || !told || told.hasBegunPara) return;
    told.hasBegunPara = true;
    const overhead = work > 0 ? toUnits(workTicks) / work - 1 : 0;
    const cause = told.pools.length > 1 ? 'spanning and distance add' : 'distance from memory adds';
    const cost = overhead < 0.005 ? 'nothing' : formatPercent(overhead, 0);
    this.tell(job, time, `Its threads began. In pool ${pool}, ${cause} ${cost} to their work.`);
  }

  private tellMove({ job, time, pool, to }: ThreadMoved): void {
    const told = this.current.get(job);
    if (told && told.threadsMoved++ === 0)
      this.tell(job, time, `Its threads began to move, the first from pool ${pool} to pool ${to}.`);
  }

  private end(job: number, time: number): void {
    const { arrival, colour, threadsMoved } = this.current.get(job) as Told;
    const response = withUnit(formatTime(toUnits(time - arrival)), this.plan.scenario);
    const moves = threadsMoved > 0 ? `, after ${plural(threadsMoved, 'move')}` : '';
    this.tell(job, time, `Ended, with a response time of ${response}${moves}.`);
    this.colours.release(colour);
    this.current.delete(job);
  }

  private tell(job: number, time: number, text: string): void {
    this.current.get(job)?.lines.push({ time, text });
  }
}
