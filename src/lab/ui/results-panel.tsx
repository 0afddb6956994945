import type { VNode } from 'preact';
import type { TimeSplit } from '../../core/statistics/result.js';
import { allOf, capitalised, formatPercent, plural } from '../../core/support/words.js';
import { PART_COLOURS } from '../../report/charts/palette.js';
import { formatMean, TIME_SPLIT_LABELS } from '../../report/describe.js';
import { type Comparison, pinnedDifferences } from '../results/compare.js';
import type { Outcome } from '../results/outcome.js';
import { comparisonIn, withoutPin, withPin, withValues } from '../session/state.js';
import { Cost } from './cost.js';
import { CurveChart, notesOn } from './curve-chart.js';
import { Fold } from './fold.js';
import type { LabProps } from './hooks.js';

const MOST_DIFFERENCES = 3;

export function ResultsPanel({ session, state }: LabProps): VNode {
  const { results, pinned, areResultsStale, refusal, outline } = state;
  const { outcome, curve, fraction = 0 } = results;
  const pinnedCurve =
    pinned?.outcome?.scenario.timeUnit === outcome?.scenario.timeUnit ? pinned?.curve : undefined;
  const isRunning = areResultsStale && !refusal;
  return (
    <section class="results" aria-label="Results" aria-busy={isRunning} data-stale={areResultsStale}>
      <div class="title">
        <h2>Mean response time</h2>
        <button
          type="button"
          class="quiet"
          disabled={refusal !== undefined && !pinned}
          onClick={() => session.update(pinned ? withoutPin : withPin)}
        >
          {pinned ? 'Unpin' : 'Pin to compare'}
        </button>
      </div>
      <div role="status">
        {areResultsStale || !outcome ? (
          <Waiting fraction={isRunning ? fraction : undefined} />
        ) : (
          <Mean outcome={outcome} />
        )}
        {pinned?.outcome && (
          <Pinned
            outcome={areResultsStale ? undefined : outcome}
            pinned={pinned.outcome}
            comparison={comparisonIn(state)}
          />
        )}
      </div>
      {!areResultsStale &&
        outcome?.warnings.map((warning) => (
          <p key={warning} class="warning">
            {capitalised(warning)}
          </p>
        ))}
      {!refusal &&
        outline?.notes.map((note) => (
          <p key={note} class="note">
            {note}
          </p>
        ))}
      {curve && (
        <>
          <h2>By pool size</h2>
          <CurveChart
            curve={curve}
            pinned={pinnedCurve}
            onPick={(settings) => session.update((now) => withValues(now, settings))}
          />
          <p class="aside">{notesOn(curve, pinnedCurve)}</p>
        </>
      )}
      {outcome && <TimeSpent outcome={outcome} />}
      <Fold title="Cost of coordination" hint="cause by cause">
        <div class="cost">
          {outcome && !areResultsStale ? (
            <Cost session={session} input={state.input} outcome={outcome} />
          ) : (
            <p class="aside">This needs the result above.</p>
          )}
        </div>
      </Fold>
      {outcome && !areResultsStale && (
        <p class="aside fingerprint">
          Fingerprint <code>{outcome.fingerprint}</code>
        </p>
      )}
    </section>
  );
}

/** No fraction means that there is nothing to run. */
function Waiting({ fraction }: { fraction?: number }): VNode {
  return (
    <>
      <p class="mean waiting">{fraction === undefined ? 'No result' : 'Running'}</p>
      <p class="aside">
        {fraction === undefined ? (
          'Mend the scenario to run it.'
        ) : (
          <progress aria-label="The whole run" value={fraction} />
        )}
      </p>
    </>
  );
}

function Mean({ outcome: { metrics, scenario, status } }: { outcome: Outcome }): VNode {
  const [mean, halfWidth] = formatMean(metrics).split(' ± ');
  if (status === 'saturated') {
    return (
      <>
        <p class="mean">Saturated</p>
        <p class="aside">Jobs come faster than they end, so there is no mean.</p>
      </>
    );
  }
  return (
    <>
      <p class="mean">
        {mean}
        <span>
          {halfWidth && ` ± ${halfWidth}`} {scenario.timeUnit}
        </span>
      </p>
      <p class="aside">
        From arrival to end, over {plural(metrics.jobs, 'job')}
        {halfWidth && '; 90% interval'}
      </p>
    </>
  );
}

function Pinned({
  outcome,
  pinned,
  comparison,
}: {
  outcome?: Outcome;
  pinned: Outcome;
  comparison?: Comparison;
}): VNode {
  const differences = outcome ? pinnedDifferences(pinned, outcome) : [];
  const listed =
    differences.length > MOST_DIFFERENCES ? [...differences.slice(0, MOST_DIFFERENCES), 'more'] : differences;
  return (
    <div class={`comparison ${comparison?.verdict ?? ''}`}>
      <b>{comparison?.headline ?? 'Comparing'}</b>
      <p>{comparison?.detail}</p>
      <p>
        Pinned: {formatMean(pinned.metrics)}
        {listed.length > 0 && `, with ${allOf(listed)}`}
      </p>
      {comparison?.method && <p>{comparison.method}</p>}
    </div>
  );
}

/** Where the processors' time went. What is left of the bar is idle. */
function TimeSpent({ outcome: { metrics } }: { outcome: Outcome }): VNode {
  const parts = (Object.keys(TIME_SPLIT_LABELS) as (keyof TimeSplit)[])
    .map((key) => ({
      label: TIME_SPLIT_LABELS[key],
      colour: PART_COLOURS[key],
      part: metrics.processorTime[key] ?? 0,
    }))
    .filter(({ part }) => part >= 0.005);
  const all = [
    ...parts,
    { label: 'Idle', colour: 'var(--idle)', part: Math.max(0, 1 - metrics.utilization) },
  ];
  return (
    <div class="time-spent">
      <h2>Processor time</h2>
      <div class="bar">
        {all.map(({ label, colour, part }) => (
          <i key={label} style={{ flexGrow: part, background: colour }} />
        ))}
      </div>
      <ul class="legend">
        {all.map(({ label, colour, part }) => (
          <li key={label}>
            <i style={{ background: colour }} />
            {label} {formatPercent(part, 0)}
          </li>
        ))}
      </ul>
    </div>
  );
}
