/** What the picture cannot show of itself: whether its jobs count, what is left out, and what lies ahead. */
import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { formatNumber, plural } from '../../core/support/words.js';
import type { Frame } from '../live/frame.js';
import type { Moment } from '../live/playback.js';
import { type Measured, measuredIn, stretchesIn } from '../session/measured.js';
import { type LabProps, useView } from './hooks.js';
import { useKeptFocus } from './kept-focus.js';

/** A skip to a fault stops this part of a job's time before it, so that its beginning is seen. */
const LEAD = 0.2;

function describeJobs(frame: Frame, measured: Measured): string {
  const [oldest, newest] = stretchesIn(frame, measured);
  const counted = `The results and --jobs-csv hold jobs ${formatNumber(measured.first)} to ${formatNumber(measured.end - 1)}.`;
  if (newest === 'warm-up') return `These are warm-up jobs. ${counted}`;
  if (oldest === 'warm-up') return `The oldest of these are warm-up jobs. ${counted}`;
  if (newest === 'measured') return `These jobs are measured. ${counted}`;
  return `${oldest === 'after' ? 'These jobs' : 'The newest of these jobs'} came too late to be measured. ${counted}`;
}

export function StageNotes({ session: { player }, state }: LabProps): VNode | null {
  const view = useView(player);
  const notes = useRef<HTMLParagraphElement>(null);
  useKeptFocus(notes, () => document.querySelector('canvas'));
  if (!view) return null;
  const { frame, outline } = view;
  const measured = measuredIn(state);
  const beforeFault = frame.nextOutageAt - Math.round(LEAD * outline.jobTicks);
  const skips: [string, Moment | false][] = [
    ['Skip to the measured jobs', frame.arrived < measured.first && { job: measured.first }],
    ['Skip to the next fault', beforeFault > frame.time && beforeFault < Infinity && { tick: beforeFault }],
  ];
  return (
    <p class="aside notes" ref={notes}>
      {measured.end < Infinity && <span>{describeJobs(frame, measured)}</span>}
      {skips.map(
        ([label, moment]) =>
          moment && (
            <button key={label} type="button" class="quiet" onClick={() => player.seek(moment)}>
              {label}
            </button>
          ),
      )}
      {frame.messagesLeftOut > 0 && (
        <span>The picture leaves out {plural(frame.messagesLeftOut, 'message')}.</span>
      )}
    </p>
  );
}
