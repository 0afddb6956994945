/** Whatever the user has picked: a job, a processor, a pool or a coordinator, each under a tab. */
import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { nameOf } from '../../report/actors.js';
import type { Selection } from '../live/frame.js';
import { presentIn } from '../picture/cells.js';
import type { View } from '../picture/painter.js';
import { measuredIn } from '../session/measured.js';
import { CoordinatorFacts, JobFacts, PoolFacts, ProcessorFacts } from './facts.js';
import { FaultControls } from './fault-controls.js';
import { type LabProps, useView } from './hooks.js';
import { Swatch } from './job-chips.js';
import { useKeptFocus } from './kept-focus.js';

type Subject = keyof Selection;

const SUBJECTS: Subject[] = ['job', 'processor', 'pool', 'coordinator'];
const MOST_OFFERED = 256;

export function Inspector({ session, state }: LabProps): VNode | null {
  const { player } = session;
  const view = useView(player);
  const [chosen, setChosen] = useState<{ subject: Subject; of: Selection }>();
  const section = useRef<HTMLElement>(null);
  /** Where the focus was when something was picked from outside, and goes back to on closing. */
  const opener = useRef<HTMLElement | null>(null);
  useKeptFocus(
    section,
    () =>
      section.current ?? (opener.current?.isConnected ? opener.current : document.querySelector('canvas')),
  );
  useLayoutEffect(() => {
    const active = document.activeElement as HTMLElement;
    if (active !== document.body && !section.current?.contains(active)) opener.current = active;
  }, [view?.selection]);
  if (!view) return null;

  const { selection, frame, isPlaying } = view;
  const subjects = SUBJECTS.filter((own) => selection[own] !== undefined);
  const subject = chosen?.of === selection ? chosen.subject : subjects[0];
  if (!subject) return null;
  const { followed } = frame;
  const number = selection[subject] as number;
  const pick = (next: Selection): void => player.select(next);
  return (
    <section
      id="inspector"
      class="inspector"
      aria-label="What you picked"
      tabIndex={-1}
      ref={section}
      onKeyDown={({ key }) => key === 'Escape' && pick({})}
    >
      <div class="tabs">
        {subjects.map((own) => (
          <button
            key={own}
            type="button"
            aria-pressed={own === subject}
            onClick={() => setChosen({ subject: own, of: selection })}
          >
            {own === 'job' && followed && <Swatch colour={followed.colour} />}
            {own === 'coordinator' ? nameOf({ kind: own, number }) : `${own} ${selection[own]}`}
          </button>
        ))}
        <button type="button" class="close" aria-label="Close" onClick={() => pick({})}>
          ×
        </button>
      </div>
      {(subject === 'pool' || subject === 'coordinator') && (
        <FaultControls session={session} state={state} actor={{ kind: subject, number }} />
      )}
      <div aria-live={isPlaying ? 'off' : 'polite'}>
        {subject === 'job' && followed && (
          <JobFacts view={view} story={followed} measured={measuredIn(state)} />
        )}
        {subject === 'processor' && <ProcessorFacts view={view} />}
        {subject === 'pool' && <PoolFacts view={view} pick={pick} />}
        {subject === 'coordinator' && <CoordinatorFacts view={view} />}
      </div>
      {(subject === 'pool' || subject === 'processor') && <ProcessorList view={view} pick={pick} />}
    </section>
  );
}

/** It stays while a processor is shown, since some browsers choose at each press of an arrow key. */
function ProcessorList({
  view: { frame, selection },
  pick,
}: {
  view: View;
  pick(selection: Selection): void;
}): VNode | null {
  const { pool = 0, processor } = selection;
  const processors = presentIn(frame.pools[pool]).slice(0, MOST_OFFERED);
  if (processors.length === 0) return null;
  return (
    <select
      aria-label="Pick a processor"
      value={processor ?? ''}
      onChange={({ currentTarget: { value } }) =>
        pick(value === '' ? { pool } : { pool, processor: Number(value) })
      }
    >
      <option value="">Pick a processor</option>
      {processors.map(({ number }) => (
        <option key={number} value={number}>
          Processor {number}
        </option>
      ))}
    </select>
  );
}
