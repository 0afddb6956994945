import type { VNode } from 'preact';
import { JOB_COLOURS } from '../../report/charts/job-colours.js';
import { compare } from '../results/compare.js';
import { hashOf } from '../scenario/link.js';
import { settingsBeforeRemedy, TOUR } from '../scenario/tour.js';
import { type LabState, valueIn, withPin, withValues } from '../session/state.js';
import type { LabProps } from './hooks.js';
import { openEditor } from './workbench.js';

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
  const { question, answer, remedy } = TOUR[step];
  const isTried = Object.entries(remedy.settings).every(([key, value]) => valueIn(state, key) === value);
  const { pinned, results, areResultsStale } = state;
  const comparison =
    pinned?.outcome && results.outcome && !areResultsStale && compare(results.outcome, pinned.outcome);
  const tryRemedy = (): void => session.update((now) => withValues(withPin(now), remedy.settings));
  const putBack = (): void => session.update((now) => withValues(now, settingsBeforeRemedy(TOUR[step])));
  return (
    <div class="heading">
      <div>
        <h1>{question}</h1>
        <p>{answer}</p>
      </div>
      <div class="buttons">
        <button type="button" class={isTried ? '' : 'primary'} onClick={isTried ? putBack : tryRemedy}>
          {isTried ? 'Put it back' : remedy.label}
        </button>
        {step + 1 < TOUR.length ? (
          <a class={isTried ? 'button primary' : 'button'} href={hashOf({ step: step + 1 })}>
            Next question
          </a>
        ) : (
          <button type="button" onClick={openEditor}>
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
    </div>
  );
}
