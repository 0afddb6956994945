import type { VNode } from 'preact';
import { JOB_COLOURS } from '../../report/charts/job-colours.js';
import type { JobFrame } from '../live/frame.js';

const MOST_CHIPS = 60;

export function Swatch({ colour }: { colour: number }): VNode {
  return <i class="swatch" style={{ background: JOB_COLOURS[colour] }} />;
}

export function JobChips({ jobs, onPick }: { jobs: JobFrame[]; onPick(job: number): void }): VNode {
  return (
    <div class="chips">
      {jobs.slice(0, MOST_CHIPS).map(({ job, colour }) => (
        <button key={job} type="button" onClick={() => onPick(job)}>
          <Swatch colour={colour} /> Job {job}
        </button>
      ))}
      {jobs.length > MOST_CHIPS && <span class="aside">and {jobs.length - MOST_CHIPS} more</span>}
    </div>
  );
}
