import type { VNode } from 'preact';
import { JOB_COLOURS } from '../picture/theme.js';
import { withSettings } from '../scenario/edit.js';
import { hashOf } from '../scenario/link.js';
import { TOUR } from '../scenario/tour.js';
import { type LabState, withPin, withText, withValues } from '../session/state.js';
import type { LabProps } from './hooks.js';

export function Masthead({ state, hasOwn }: { state: LabState; hasOwn: boolean }): VNode {
  return (
    <header class="masthead">
      <p class="brand">
        <svg viewBox="0 0 20 20" aria-hidden="true">
          {JOB_COLOURS.slice(0, 4).map((colour, index) => (
            <rect
              key={colour}
              x={11 * (index % 2)}
              y={11 * (index >> 1)}
              width="9"
              height="9"
              rx="2"
              fill={colour}
            />
          ))}
        </svg>
        <b>numapool</b> lab
      </p>
      <nav aria-label="Tour">
        {hasOwn && (
          <a class="own" href={hashOf({})} aria-current={state.step === undefined && 'page'}>
            Yours
          </a>
        )}
        {TOUR.map(({ title }, step) => (
          <a key={title} href={hashOf({ step })} aria-current={step === state.step && 'step'}>
            <span class="number">{step + 1}</span> <span class="title">{title}</span>
          </a>
        ))}
      </nav>
    </header>
  );
}

export function Heading({ session, state }: LabProps): VNode {
  const { step, outline, input } = state;
  if (step === undefined) {
    return (
      <div class="heading">
        <div>
          <h1>{outline?.scenario.name ?? input.file}</h1>
          <p>{outline && `${outline.summary}.`}</p>
        </div>
      </div>
    );
  }
  const { question, answer, remedy, text } = TOUR[step];
  const isTried = withSettings(input.text, remedy.settings) === input.text;
  const tryRemedy = (): void => session.update((now) => withValues(withPin(now), remedy.settings));
  return (
    <div class="heading">
      <div>
        <h1>{question}</h1>
        <p>{answer}</p>
      </div>
      <div class="buttons">
        <button
          type="button"
          class={isTried ? '' : 'primary'}
          onClick={isTried ? () => session.update((now) => withText(now, text)) : tryRemedy}
        >
          {isTried ? 'Put it back' : remedy.label}
        </button>
        {step + 1 < TOUR.length && (
          <a class={isTried ? 'button primary' : 'button'} href={hashOf({ step: step + 1 })}>
            Next question
          </a>
        )}
      </div>
    </div>
  );
}
