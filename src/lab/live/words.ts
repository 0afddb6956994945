/** Observations as sentences. */
import type { Decided, Observation } from '../../core/model/observations.js';
import { allOf, capitalised, plural } from '../../core/support/words.js';
import { actorAt, endsOf, nameOf } from '../../report/actors.js';
import { inWords } from '../../report/describe.js';

/** A pool that a decision chose: its load as the decision saw it, and as it was. */
export interface ChosenPool {
  pool: number;
  size: number;
  seenLoad: number;
  load: number;
}

/** A sentence names no more pools than this. */
const MOST_NAMED = 8;

const idleOf = (size: number, load: number): number => Math.max(0, size - load);

function listOf(items: (string | number)[]): string {
  const more = items.length - MOST_NAMED;
  return allOf(more > 1 ? [...items.slice(0, MOST_NAMED), `${more} more`] : items);
}

function poolsIn(pools: readonly { pool: number }[]): string {
  return `${pools.length > 1 ? 'pools' : 'pool'} ${listOf(pools.map(({ pool }) => pool))}`;
}

/** `chosen` is empty where no load was looked at, as under batch admission. */
export function describeDecision({ decision, home, shares, desired }: Decided, chosen: ChosenPool[]): string {
  if (decision === 'group') return `The root sent it to coordinator ${home}.`;
  if (decision === 'home') return `Its home is pool ${home}${chosen.map(describeLoad).join('')}.`;
  const threads = shares.reduce((total, share) => total + share.threads, 0);
  const split = shares.length > 1 ? `, as ${listOf(shares.map((share) => share.threads))}` : '';
  const offer = chosen.length > 0 ? describeIdle(chosen) : `${poolsIn(shares)} had room`;
  return `Wanted ${plural(desired, 'thread')}; ${offer}; got ${threads}${split}.`;
}

function describeLoad({ seenLoad, load }: ChosenPool): string {
  return seenLoad === load
    ? `, which had a load of ${load}`
    : `, whose load was believed to be ${seenLoad} but was ${load}`;
}

function describeIdle(chosen: ChosenPool[]): string {
  const seen = listOf(chosen.map(({ size, seenLoad }) => idleOf(size, seenLoad)));
  const real = listOf(chosen.map(({ size, load }) => idleOf(size, load)));
  return `${poolsIn(chosen)} ${seen === real ? `had ${seen} idle` : `seemed to have ${seen} idle, but had ${real}`}`;
}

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
