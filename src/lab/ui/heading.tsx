import type { VNode } from 'preact';
import { useEffect, useMemo, useRef } from 'preact/hooks';
import { JOB_COLOURS } from '../../report/charts/job-colours.js';
import { writtenValue } from '../scenario/edit.js';
import { hashOf } from '../scenario/link.js';
import { settingsBeforeRemedy, TOUR } from '../scenario/tour.js';
import { comparisonIn, type LabState, withRemark, withRemedy, withValues } from '../session/state.js';
import type { LabProps } from './hooks.js';
import { openEditor } from './workbench.js';

export function Masthead({ state }: { state: LabState }): VNode {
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
        {state.yours && (
          <a
            class="own"
            href={hashOf({ text: state.yours.text })}
            aria-current={state.step === undefined && 'page'}
          >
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
  const { step, outline, input, remark } = state;
  const title = useRef<HTMLHeadingElement>(null);
  const focusedStep = useRef(step);
  // The browser drops the focus when a link is followed. From the new title, Tab leads to the step's buttons.
  useEffect(() => {
    const wasOnLink = document.activeElement?.matches('body, .heading *, nav *');
    if (step !== focusedStep.current && wasOnLink) title.current?.focus();
    focusedStep.current = step;
  }, [step]);
  function hideRemark(): void {
    session.update((now) => withRemark(now, undefined));
    title.current?.focus();
  }
  const tourStep = step === undefined ? undefined : TOUR[step];
  return (
    <>
      <div class="heading">
        <div>
          <h1 ref={title} tabIndex={-1}>
            {tourStep?.question ?? outline?.scenario.name ?? input.file}
          </h1>
          <p>{tourStep?.answer ?? (outline && `${outline.summary}.`)}</p>
          {tourStep?.terms && (
            <ul class="terms">
              {Object.entries(tourStep.terms).map(([term, meaning]) => (
                <li key={term}>
                  <b>{term}</b> {meaning}
                </li>
              ))}
            </ul>
          )}
        </div>
        {step !== undefined && <TourButtons session={session} state={state} step={step} />}
      </div>
      <div role="status">
        {remark && (
          <p class="remark">
            {remark}
            <button type="button" class="quiet" onClick={hideRemark}>
              Hide
            </button>
          </p>
        )}
      </div>
    </>
  );
}

function TourButtons({ session, state, step }: LabProps & { step: number }): VNode {
  const { remedy } = TOUR[step];
  const { text } = state.input;
  const isTried = useMemo(
    () => Object.entries(remedy.settings).every(([key, value]) => writtenValue(text, key) === value),
    [remedy, text],
  );
  const comparison = comparisonIn(state);
  const tryRemedy = (): void => session.update((now) => withRemedy(now, remedy.settings));
  const putBack = (): void => session.update((now) => withValues(now, settingsBeforeRemedy(TOUR[step])));
  function tryYours(): void {
    location.assign(hashOf({ text: state.yours?.text ?? text }));
    openEditor();
  }
  return (
    <>
      <div class="buttons">
        <button type="button" class={isTried ? '' : 'primary'} onClick={isTried ? putBack : tryRemedy}>
          {isTried ? 'Put it back' : remedy.label}
        </button>
        {step + 1 < TOUR.length ? (
          <a class={isTried ? 'button primary' : 'button'} href={hashOf({ step: step + 1 })}>
            Next question
          </a>
        ) : (
          <button type="button" onClick={tryYours}>
            Try your own
          </button>
        )}
      </div>
      {isTried && (
        <p class="verdict">
          {comparison
            ? `${comparison.headline}: ${comparison.detail}.`
            : 'The results are below the picture.'}
        </p>
      )}
    </>
  );
}
