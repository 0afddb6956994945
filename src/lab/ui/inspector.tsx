/** Whatever the user has picked: a job's story, or a pool or a processor, each with its statechart. */
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { formatPercent, plural } from '../../core/support/words.js';
import { CHARTS } from '../definitions.js';
import type { Selection, Story } from '../live/frame.js';
import { presentIn } from '../picture/cells.js';
import type { View } from '../picture/painter.js';
import { beliefOf } from '../picture/scene.js';
import type { Player } from '../session/player.js';
import { formatClock } from './format.js';
import { useView } from './hooks.js';
import { JobChips, Swatch } from './job-chips.js';
import { Statechart } from './statechart.js';

type Subject = keyof Selection;

const MOST_OFFERED = 256;

export function Inspector({ player }: { player: Player }): VNode | null {
  const view = useView(player);
  const [chosen, setChosen] = useState<{ subject: Subject; of: Selection }>();
  if (!view) return null;
  const { selection, frame, isPlaying } = view;
  const subjects = (['job', 'processor', 'pool'] as const).filter((own) => selection[own] !== undefined);
  const subject = chosen?.of === selection ? chosen.subject : subjects[0];
  if (!subject) return null;
  const { followed } = frame;
  const pick = (next: Selection): void => player.select(next);
  return (
    <section id="inspector" class="inspector" aria-label="What you picked" tabIndex={-1}>
      <div class="tabs">
        {subjects.map((own) => (
          <button
            key={own}
            type="button"
            aria-pressed={own === subject}
            onClick={() => setChosen({ subject: own, of: selection })}
          >
            {own === 'job' && followed && <Swatch colour={followed.colour} />}
            {own} {selection[own]}
          </button>
        ))}
        <button type="button" class="close" aria-label="Close" onClick={() => pick({})}>
          ×
        </button>
      </div>
      <div aria-live={isPlaying ? 'off' : 'polite'}>
        {subject === 'job' && followed && <JobFacts view={view} story={followed} />}
        {subject === 'processor' && <ProcessorFacts view={view} />}
        {subject === 'pool' && <PoolFacts view={view} pick={pick} />}
      </div>
    </section>
  );
}

function JobFacts({ view: { outline, frame }, story }: { view: View; story: Story }): VNode {
  const stalls = frame.pools
    .flatMap(({ shares }) => shares.filter(({ job }) => job === story.job))
    .map(({ stall }) => stall);
  const stall = Math.max(0, ...stalls);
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
      <Statechart name="job" present={CHARTS.job.findIndex(({ name }) => name === story.state)} />
    </>
  );
}

function ProcessorFacts({ view: { frame, selection } }: { view: View }): VNode | null {
  const { pool = 0, processor = 0 } = selection;
  const own = frame.pools[pool].processors[processor];
  if (!own) return null;
  const thread = own.phase === 'para' ? 'a thread' : 'the master thread';
  return (
    <>
      <p>
        Processor {processor} of pool {pool}{' '}
        {own.job === null
          ? 'runs nothing'
          : `${frame.pools[pool].isPaused ? 'is paused, with' : 'runs'} ${thread} of job ${own.job}`}
        .
      </p>
      <Statechart name="processor" present={own.state} />
    </>
  );
}

function PoolFacts({
  view: { frame, selection },
  pick,
}: {
  view: View;
  pick(selection: Selection): void;
}): VNode {
  const { pool = 0 } = selection;
  const own = frame.pools[pool];
  const belief = beliefOf(own);
  const present = new Set([...own.queue, ...[...own.processors, ...own.shares].map(({ job }) => job)]);
  const processors = presentIn(own).slice(0, MOST_OFFERED);
  return (
    <>
      <p>
        Pool {pool} has {plural(own.size, 'processor')} and a load of {plural(own.load, 'thread')}.{' '}
        {own.isPaused && 'It is paused. '}
        {belief ? `Its load is believed to be ${belief}.` : 'No coordinator holds a load for it now.'}
      </p>
      <JobChips
        jobs={frame.jobs.filter(({ job }) => present.has(job))}
        onPick={(job) => pick({ pool, job })}
      />
      {processors.length > 0 && (
        <select
          aria-label="Pick a processor"
          value=""
          onChange={({ currentTarget }) => pick({ pool, processor: Number(currentTarget.value) })}
        >
          <option value="">Pick a processor</option>
          {processors.map(({ number }) => (
            <option key={number} value={number}>
              Processor {number}
            </option>
          ))}
        </select>
      )}
      {own.state !== undefined && <Statechart name="fluid" present={own.state} />}
    </>
  );
}
