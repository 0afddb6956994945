/** What the page knows, apart from the moving picture, and every way in which that changes. All of it is pure. */
import { pathOf, valueAt } from '../../core/scenario/document.js';
import type { Curve } from '../results/curve.js';
import type { Outcome } from '../results/outcome.js';
import { withSettings } from '../scenario/edit.js';
import type { Files, LabInput, ScenarioText, Settings } from '../scenario/input.js';
import type { Link } from '../scenario/link.js';
import type { Outline } from '../scenario/outline.js';
import { type Problem, problemsIn } from '../scenario/problems.js';
import { TOUR } from '../scenario/tour.js';
import type { Results } from '../worker/protocol.js';

export interface LabState {
  input: LabInput;
  /** The tour's step, from 0. */
  step?: number;
  /** Of the last scenario that was accepted. It keeps playing while a later one is refused. */
  outline?: Outline;
  /** Why the present scenario is refused, in the command's words. */
  refusal?: string;
  /** The same for the editor, line by line. */
  problems: Problem[];
  /** Why a dropped file or a setting was not taken, or the picture stopped. */
  notice?: string;
  /** By name, the stops of sliders that are ahead of the outline. */
  moved: Record<string, number>;
  /** Likewise, by key, the values that were set. */
  chosen: Settings;
  results: Results;
  /** Whether the results are still those of an earlier scenario. */
  areResultsStale: boolean;
  /** A setting that is pinned before its run ends has no outcome yet. */
  pinned?: { input: LabInput; outcome?: Outcome; curve?: Curve };
}

const DEFAULT_FILE = 'scenario.yaml';

/** `own` is the scenario that the page was made with. */
export function stateAt({ step, text }: Link, own: ScenarioText | undefined, files: Files): LabState {
  const shownStep = step ?? (text === undefined && !own ? 0 : undefined);
  const base = shownStep === undefined ? own : { file: DEFAULT_FILE, text: TOUR[shownStep].text };
  const input = { file: base?.file ?? DEFAULT_FILE, text: text ?? base?.text ?? '', files };
  return { input, step: shownStep, problems: [], moved: {}, chosen: {}, results: {}, areResultsStale: true };
}

/** A tour's step has a short link. Any other text is in the link, so that it opens in another copy of the page. */
export function linkOf({ step, input: { text } }: LabState): Link {
  return { step, text: step !== undefined && text === TOUR[step].text ? undefined : text };
}

export function withInput(state: LabState, input: LabInput): LabState {
  // Results name their files, but a new file may have an old one's name.
  const { outcome, curve } = state.results;
  const kept =
    input.files === state.input.files ? { results: { outcome, curve } } : { results: {}, pinned: undefined };
  return { ...state, ...kept, input, notice: undefined, areResultsStale: true };
}

export function withText(state: LabState, text: string): LabState {
  return text === state.input.text ? state : withInput(state, { ...state.input, text });
}

export function withValues(state: LabState, settings: Settings): LabState {
  const changed = withText(state, withSettings(state.input.text, settings));
  if (changed !== state) return { ...changed, chosen: { ...state.chosen, ...settings } };
  // Text that cannot be edited still gives a new state, which puts the control back.
  return withNotice(state, state.refusal && 'Mend the scenario first. Its text is left as you typed it.');
}

export function withSliderAt(state: LabState, name: string, stop: number): LabState {
  const settings = state.outline?.sliders.find((slider) => slider.name === name)?.stops[stop]?.settings;
  const changed = withValues(state, settings ?? {});
  return {
    ...changed,
    moved: changed.input === state.input ? state.moved : { ...state.moved, [name]: stop },
  };
}

/** The worker accepted an input, which the user may have changed again since. */
export function withOutline(state: LabState, input: LabInput, outline: Outline): LabState {
  return input === state.input
    ? { ...state, outline, refusal: undefined, problems: [], moved: {}, chosen: {} }
    : { ...state, outline };
}

export function withRefusal(state: LabState, input: LabInput, refusal: string): LabState {
  if (input !== state.input) return state;
  return { ...state, refusal, problems: problemsIn(refusal, input, state.problems) };
}

export function withNotice(state: LabState, notice: string | undefined): LabState {
  return { ...state, notice };
}

export function withResults(state: LabState, news: Results): LabState {
  const { pinned } = state;
  const results = { ...state.results, ...news };
  const areResultsStale = state.areResultsStale && !news.outcome;
  const outcome = pinned?.outcome ?? (pinned?.input === state.input ? news.outcome : undefined);
  // A curve that was pinned half drawn is completed for as long as it is the one being run.
  const curve = news.curve && news.curve.basis === pinned?.curve?.basis ? news.curve : pinned?.curve;
  return { ...state, results, areResultsStale, pinned: pinned && { ...pinned, curve, outcome } };
}

export function withPin(state: LabState): LabState {
  const { input, results, areResultsStale } = state;
  return {
    ...state,
    pinned: areResultsStale ? { input } : { input, outcome: results.outcome, curve: results.curve },
  };
}

export function withPinnedOutcome(state: LabState, input: LabInput, outcome: Outcome): LabState {
  return input === state.pinned?.input ? { ...state, pinned: { ...state.pinned, outcome } } : state;
}

export function withoutPin(state: LabState): LabState {
  return { ...state, pinned: undefined };
}

/** A key's value as the user last set it, or else as the scenario resolves it. */
export function valueIn({ chosen, outline }: LabState, key: string): unknown {
  return chosen[key] ?? valueAt(outline?.scenario, pathOf(key));
}
