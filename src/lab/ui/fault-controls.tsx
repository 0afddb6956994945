/** The buttons that pause or cut the actor that is picked. */
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { toTicks } from '../../core/kernel/ticks.js';
import { withUnit } from '../../core/scenario/time-unit.js';
import { capitalised } from '../../core/support/words.js';
import { type Actor, nameOf } from '../../report/actors.js';
import type { View } from '../picture/painter.js';
import type { LabInput } from '../scenario/input.js';
import {
  type Fault,
  latencyToAdd,
  lengthsFor,
  refusalOf,
  roundedStart,
  USUAL_LENGTH,
  withFault,
} from '../session/faults.js';
import { measuredIn, stretchesIn } from '../session/measured.js';
import { type LabState, withText } from '../session/state.js';
import { type LabProps, useStore } from './hooks.js';

const ACTIONS = {
  pauses: { label: 'Pause it', hint: 'It does nothing at all, and nobody is told.', done: 'paused' },
  cuts: { label: 'Cut it off', hint: 'It works on, but no message leaves or reaches it.', done: 'cut off' },
};

/** What the last button did. It is said for as long as the scenario stays as the button left it. */
interface News {
  text: string;
  input: LabInput;
  undo?: { text: string };
}

function describeFault(fault: Fault, state: LabState, { outline, frame }: View): string {
  const time = (units: number): string => withUnit(units, outline.scenario);
  const latency = latencyToAdd(outline);
  const [oldest, newest] = stretchesIn(frame, measuredIn(state));
  return [
    `${capitalised(nameOf(fault.actor))} is ${ACTIONS[fault.list].done} at ${time(fault.at)} for ${time(fault.length)}, and the YAML now says so.`,
    latency &&
      `A fault needs a latency, so that is now ${time(latency)}, which also changes the run before the fault.`,
    newest === 'warm-up' &&
      'It begins in the warm-up, so the results may hardly show it. To measure a fault, skip to the measured jobs first.',
    oldest === 'after' && 'It begins after the last measured job, so the results may not show it.',
  ]
    .filter(Boolean)
    .join(' ');
}

export function FaultControls({ session, state, actor }: LabProps & { actor: Actor }): VNode {
  const { player } = session;
  const [choice, setChoice] = useState(USUAL_LENGTH);
  const [news, setNews] = useState<News>();
  const isSeeking = useStore(player.seekingAt) !== undefined;
  const { outline } = player.view.value as View;
  const lengths = lengthsFor(outline);

  function inject(list: Fault['list']): void {
    // What this was last drawn from may be some frames old.
    const [view, before] = [player.view.value as View, session.state.value];
    const fault = { list, actor, at: roundedStart(view.frame.time, view.outline), length: lengths[choice] };
    const refusal = refusalOf(fault, before, view.frame.pools.length);
    const after = refusal ? before : withFault(before, fault);
    if (after === before) {
      const reason =
        refusal ?? `the YAML is written in a way that the page cannot add to; add to faults.${list} by hand`;
      setNews({
        text: `${capitalised(nameOf(actor))} cannot be ${ACTIONS[list].done}: ${reason}.`,
        input: before.input,
      });
      return;
    }
    setNews({ text: describeFault(fault, before, view), input: after.input, undo: before.input });
    player.goOnFrom(toTicks(fault.at));
    session.update(() => after);
  }

  function undo(text: string): void {
    player.goOnFrom((player.view.value as View).frame.time);
    session.update((now) => withText(now, text));
  }

  const shown = news?.input === state.input ? news : undefined;
  const earlier = shown?.undo;
  return (
    <fieldset class="faults">
      <legend>Break {nameOf(actor)} from this moment</legend>
      <div class="buttons">
        {(['pauses', 'cuts'] as const).map((list) => (
          <button
            key={list}
            type="button"
            title={ACTIONS[list].hint}
            aria-disabled={isSeeking}
            onClick={() => isSeeking || inject(list)}
          >
            {ACTIONS[list].label}
          </button>
        ))}
        <select
          aria-label="For how long"
          value={choice}
          onChange={({ currentTarget }) => setChoice(currentTarget.selectedIndex)}
        >
          {lengths.map((length, index) => (
            <option key={length} value={index}>
              for {withUnit(length, outline.scenario)}
            </option>
          ))}
        </select>
      </div>
      <p class="aside" role="status">
        {shown?.text}{' '}
        {earlier && (
          <button type="button" class="quiet" onClick={() => undo(earlier.text)}>
            Undo
          </button>
        )}
      </p>
    </fieldset>
  );
}
