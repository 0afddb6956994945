/** Observations as sentences. */
import type { Observation } from '../../core/model/observations.js';
import { capitalised, plural } from '../../core/support/words.js';
import { actorAt, endsOf, nameOf } from '../../report/actors.js';
import { inWords } from '../../report/describe.js';

/** The kinds that can stand for an event, the most telling first. */
const TELLING = [
  'finished',
  'arrived',
  'decided',
  'threadMoved',
  'guestArrived',
  'dispatched',
  'vacated',
  'jobLoad',
  'message',
  'peerMessage',
  'lost',
  'paused',
];

/** Of all that one event showed, the most telling. Undefined if it showed nothing. */
export function describeEvent(observations: readonly Observation[]): string | undefined {
  const [seen] = TELLING.flatMap((wanted) => observations.filter(({ kind }) => kind === wanted));
  switch (seen?.kind) {
    case 'finished':
      return `Job ${seen.job} ends.`;
    case 'arrived':
      return `Job ${seen.job} arrives.`;
    case 'decided':
      return `${capitalised(nameOf({ kind: 'coordinator', number: seen.coordinator }))} decides the ${seen.decision} of job ${seen.job}.`;
    case 'dispatched':
      return `In pool ${seen.pool}, processor ${seen.processor} takes a thread of job ${seen.job}.`;
    case 'vacated':
      return `In pool ${seen.pool}, processor ${seen.processor} falls idle.`;
    case 'jobLoad':
      return `In pool ${seen.pool}, job ${seen.job} now has ${plural(seen.threads, 'thread')}.`;
    case 'threadMoved':
      return `Pool ${seen.pool} moves a thread of job ${seen.job} to pool ${seen.to}.`;
    case 'guestArrived':
      return `A thread of job ${seen.job} reaches pool ${seen.pool} from pool ${seen.from}.`;
    case 'message':
    case 'peerMessage': {
      const [from, to] = endsOf(seen).map(nameOf);
      return `${capitalised(from)} sends “${inWords(seen.message)}” to ${to}.`;
    }
    case 'lost': {
      const [from, to] = endsOf(seen).map(nameOf);
      return `A “${inWords(seen.message)}” from ${from} to ${to} is lost.`;
    }
    case 'paused':
      return `${capitalised(nameOf(actorAt(seen.actor)))} pauses.`;
    default:
      return observations.map(({ pool }) => `The load of pool ${pool} changes.`)[0];
  }
}
