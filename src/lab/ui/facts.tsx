/** What the inspector says of a job, a processor, a pool and a coordinator. */
import type { VNode } from 'preact';
import { ROOT } from '../../core/model/observations.js';
import { sum } from '../../core/support/sum.js';
import { formatPercent, plural } from '../../core/support/words.js';
import { CHARTS } from '../definitions.js';
import { coordinatorIn, type Outages, poolsIn, type Selection, type Story } from '../live/frame.js';
import type { View } from '../picture/painter.js';
import { beliefOf, coordinatorOf } from '../picture/scene.js';
import type { Outline } from '../scenario/outline.js';
import { type Measured, stretchOf } from '../session/measured.js';
import { formatClock } from './format.js';
import { JobChips } from './job-chips.js';
import { Statechart } from './statechart.js';

const UNMEASURED = {
  'warm-up': 'This is a warm-up job, so it is not in the results and has no row in --jobs-csv.',
  measured: undefined,
  after:
    'This job came after the last measured one, so it is not in the results and has no row in --jobs-csv.',
};

export function JobFacts({
  view: { outline, frame },
  story,
  measured,
}: {
  view: View;
  story: Story;
  measured: Measured;
}): VNode {
  const stalls = frame.pools
    .flatMap(({ shares }) => shares.filter(({ job }) => job === story.job))
    .map(({ stall }) => stall);
  const stall = Math.max(0, ...stalls);
  const unmeasured = UNMEASURED[stretchOf(story.job, measured)];
  return (
    <>
      <ol class="story">
        {story.lines.map(({ time, text }) => (
          <li key={text}>
            <span>{formatClock(time, outline)}</span>
            <p>{text}</p>
          </li>
        ))}
        {stall >= 0.005 && (
          <li>
            <span>now</span>
            <p>Its threads wait for memory up to {formatPercent(stall, 0)} of the time.</p>
          </li>
        )}
      </ol>
      {unmeasured && <p class="aside unmeasured">{unmeasured}</p>}
      <Statechart name="job" present={CHARTS.job.findIndex(({ name }) => name === story.state)} />
    </>
  );
}

export function ProcessorFacts({ view: { frame, selection } }: { view: View }): VNode | null {
  const { pool = 0, processor = 0 } = selection;
  const own = frame.pools[pool].processors[processor];
  if (!own) return null;
  const thread = own.phase === 'para' ? `a ${own.isGuest ? 'guest ' : ''}thread` : 'the master thread';
  const verb = frame.pools[pool].pausedUntil === undefined ? 'runs' : 'is paused, with';
  return (
    <>
      <p>
        Processor {processor} of pool {pool}{' '}
        {own.job === null ? 'runs nothing' : `${verb} ${thread} of job ${own.job}`}.
      </p>
      <Statechart name="processor" present={own.state} />
    </>
  );
}

function describeOutages({ pausedUntil, cutUntil }: Outages, outline: Outline): string {
  const until = (state: string, tick?: number): string =>
    tick === undefined ? '' : `It is ${state} until ${formatClock(tick, outline)}. `;
  return until('paused', pausedUntil) + until('cut off', cutUntil);
}

export function PoolFacts({
  view: { outline, frame, selection },
  pick,
}: {
  view: View;
  pick(selection: Selection): void;
}): VNode {
  const { pool = 0 } = selection;
  const own = frame.pools[pool];
  const belief = beliefOf(own);
  const coordinator = coordinatorOf(pool, outline, frame);
  const present = new Set([...own.queue, ...[...own.processors, ...own.shares].map(({ job }) => job)]);
  const guests =
    own.queuedGuests +
    own.processors.filter(({ isGuest }) => isGuest).length +
    sum(own.shares.map(({ isGuest, threads }) => (isGuest ? threads : 0)));
  return (
    <>
      <p>
        Pool {pool} has {plural(own.size, 'processor')} and a load of {plural(own.load, 'thread')}
        {guests > 0 && `, with ${plural(guests, 'guest')} from other pools`}. {describeOutages(own, outline)}
        {belief ? `Its load is believed to be ${belief}.` : 'No coordinator holds a load for it now.'}{' '}
        {coordinator === undefined ? (
          `All ${frame.coordinators.length} coordinators share it.`
        ) : (
          <>
            It belongs to{' '}
            <button type="button" class="quiet" onClick={() => pick({ coordinator })}>
              coordinator {coordinator}
            </button>
            .
          </>
        )}
      </p>
      <JobChips
        jobs={frame.jobs.filter(({ job }) => present.has(job))}
        onPick={(job) => pick({ pool, job })}
      />
      {own.state !== undefined && <Statechart name="fluid" present={own.state} />}
    </>
  );
}

function describeDuty(coordinator: number, { outline, frame }: View): string {
  if (coordinator === ROOT) return 'The root gives each job to a coordinator.';
  const all = poolsIn(frame);
  const own = all.filter((pool) => (coordinatorOf(pool, outline, frame) ?? coordinator) === coordinator);
  const some = own.length === all.length ? 'all the pools' : `pools ${own[0]} to ${own.at(-1)}`;
  return `Coordinator ${coordinator} places jobs in ${own.length > 1 ? some : `pool ${own[0]}`}.`;
}

export function CoordinatorFacts({ view }: { view: View }): VNode {
  const { coordinator = 0 } = view.selection;
  const own = coordinatorIn(view.frame, coordinator);
  const counts = {
    'Jobs that wait to be admitted': own.unadmitted,
    'Jobs that wait for a decision': own.undecided,
    'Unread messages': own.unread,
  };
  return (
    <>
      <p>
        {describeDuty(coordinator, view)} {describeOutages(own, view.outline)}
      </p>
      <dl class="counts">
        {Object.entries(counts).map(([name, count]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{count}</dd>
          </div>
        ))}
      </dl>
    </>
  );
}
