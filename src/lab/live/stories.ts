import type { Observation } from '../../core/model/observations.js';
import type { Submodel } from '../../core/model/submodel.js';
import type { Plan } from '../../core/scenario/plan.js';
import { JobColours } from '../../report/charts/job-colours.js';
import { JobStory } from '../../report/job-story.js';
import type { JobFrame, Story } from './frame.js';

interface Told extends JobFrame {
  story: JobStory;
}

/** What has happened to each job in the system, in words. Of ended jobs, only the followed one is kept. */
export class Stories {
  private readonly current = new Map<number, Told>();
  private readonly colours = new JobColours();
  private followed: Told | undefined;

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
    const { job: number, colour, story } = this.followed;
    const state = this.current.has(number) ? this.model.progressOf(number)?.state : 'ended';
    return { job: number, colour, lines: story.lines, pools: story.pools, state };
  }

  see(seen: Observation): void {
    if (!('job' in seen)) return;
    const { job } = seen;
    if (seen.kind === 'arrived')
      this.current.set(job, { job, colour: this.colours.take(), story: new JobStory(this.plan, this.model) });
    const told = this.current.get(job);
    told?.story.see(seen);
    if (!told || seen.kind !== 'finished') return;
    this.colours.release(told.colour);
    this.current.delete(job);
  }
}
