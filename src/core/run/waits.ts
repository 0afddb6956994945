import type { Execution } from '../engines/engine.js';
import type { LedgerEntry } from '../model/ledger.js';
import type { Submodel } from '../model/submodel.js';
import { plural } from '../support/words.js';

const JOBS_SHOWN = 5;

/** Who waits for whom in a run that has stopped moving, a line for each wait that the calling thread can see. */
export function describeWaits({ submodel, workers }: Execution): string[] {
  const lines = workers?.describeWaits() ?? [];
  const deciding = submodel.coordinators.find((coordinator) => coordinator.deciding)?.deciding;
  if (deciding) {
    lines.push(
      `every pool waits for the coordinator, whose policy has not answered for job ${deciding.number}`,
    );
  }

  const unfinished = submodel.ledger.unfinished();
  for (const job of unfinished.slice(0, JOBS_SHOWN)) {
    lines.push(`job ${job.number} waits for ${awaitedBy(job, submodel)}`);
  }
  if (unfinished.length > JOBS_SHOWN) {
    lines.push(`${plural(unfinished.length - JOBS_SHOWN, 'more job waits', 'more jobs wait')} too`);
  }
  return lines;
}

function awaitedBy({ number, home, shares }: LedgerEntry, submodel: Submodel): string {
  const { state, awaitedReplies = 0 } = submodel.progressOf(number) ?? {};
  switch (state) {
    case 'awaitingAdmission':
      return 'admission';
    case 'probing':
    case 'overdue':
      return `the answers to ${plural(awaitedReplies, 'probe')}`;
    case 'inInit':
      return home < 0 ? 'the choice of its home' : `pool ${home} to request its fork`;
    case 'inPara':
      return `${awaitedReplies} of its shares, which are in pools ${shares.map(({ pool }) => pool).join(', ')}`;
    case 'atHome':
      return `pool ${home} to finish it`;
    default:
      return 'a decision of the coordinator';
  }
}
