import type { Execution } from '../engines/engine.js';
import type { Job } from '../model/coordinator/job.js';
import { plural } from '../support/words.js';

const JOBS_SHOWN = 5;

/** Who waits for whom in a run that has stopped moving, a line for each wait. */
export function describeWaits(execution: Execution): string[] {
  const { control } = execution;
  const lines = execution.describeWaits();
  const { deciding } = control;
  if (deciding) {
    lines.push(
      `every pool waits for the coordinator, whose policy has not answered for job ${deciding.number}`,
    );
  }

  const unfinished = control.jobs.unfinished();
  for (const job of unfinished.slice(0, JOBS_SHOWN)) {
    lines.push(`job ${job.number} waits for ${awaitedBy(job, control.stateOf(job))}`);
  }
  if (unfinished.length > JOBS_SHOWN) {
    lines.push(`${plural(unfinished.length - JOBS_SHOWN, 'more job waits', 'more jobs wait')} too`);
  }
  return lines;
}

function awaitedBy(job: Job, state: string | undefined): string {
  switch (state) {
    case 'awaitingAdmission':
      return 'admission';
    case 'probing':
      return `the answers to ${plural(job.awaitedReplies, 'probe')}`;
    case 'inInit':
      return `pool ${job.home} to request its fork`;
    case 'inPara':
      return `${job.awaitedReplies} of its shares, which are in pools ${job.shares.map(({ pool }) => pool).join(', ')}`;
    case 'atHome':
      return `pool ${job.home} to finish it`;
    default:
      return 'a decision of the coordinator';
  }
}
