/** What the page knows, apart from the moving picture, and every way in which that changes. All of it is pure. */

import { toUnits } from '../../core/kernel/ticks.js';
import { pathOf, valueAt } from '../../core/scenario/document.js';
import { type Comparison, compare } from '../results/compare.js';
import type { Curve } from '../results/curve.js';
import type { Outcome } from '../results/outcome.js';
import type { Dropped } from '../scenario/drop.js';
import { withSettings, writtenValue } from '../scenario/edit.js';
import type { Files, LabInput, ScenarioText, Settings } from '../scenario/input.js';
import type { Link } from '../scenario/link.js';
import type { Outline } from '../scenario/outline.js';
import { type Problem, problemsIn } from '../scenario/problems.js';
import { hundredthOf } from '../scenario/sliders.js';
import { TOUR } from '../scenario/tour.js';
import type { Results } from '../worker/protocol.js';

export interface LabState {
  input: LabInput;
  /** The tour's step, from 0. */
  step?: number;
  /** The user's own scenario as it last was, to which they can return from the tour. */
  yours?: LabInput;
  /** Of the last scenario that was accepted. It keeps playing while a later one is refused. */
  outline?: Outline;
  /** Why the present scenario is refused, in the command's words. */
  refusal?: string;
  /** The same for the editor, line by line. */
  problems: Problem[];
  /** Why a dropped file or a setting was not taken, or the picture stopped. */
  notice?: string;
  /** What the page has done that the user may not expect. */
  remark?: string;
  /** The latency that the page has set, because a setting needed one. */
  addedLatency?: number;
  /** By name, the stops of sliders that are ahead of the outline. */
  moved: Record<string, number>;
  /** Likewise, by key, the values that were set. */
  chosen: Settings;
  results: Results;
  /** Whether the results are still those of an earlier scenario. */
  areResultsStale: boolean;
  pinned?: Pin;
}

export interface Pin {
  input: LabInput;
  /** A setting that is pinned before its run ends has no outcome yet. */
  outcome?: Outcome;
  curve?: Curve;
  /** The tour pinned it for one question, and it means nothing to the next. */
  isOfTour?: boolean;
}

const DEFAULT_FILE = 'scenario.yaml';
const LATENCY = 'coordination.latency';
const KEYS_THAT_NEED_LATENCY = ['policy.balancer', 'faults.loss', 'coordination.messageTime'];

/** `own` is the scenario that the page was made with. */
export function stateAt({ step, text }: Link, own: ScenarioText | undefined, files: Files): LabState {
  const shownStep = step ?? (text === undefined && !own ? 0 : undefined);
  const base = shownStep === undefined ? own : { file: DEFAULT_FILE, text: TOUR[shownStep].text };
  const input = { file: base?.file ?? DEFAULT_FILE, text: text ?? base?.text ?? '', files };
  const yours = shownStep === undefined ? input : own && { ...own, files };
  return {
    input,
    step: shownStep,
    yours,
    problems: [],
    moved: {},
    chosen: {},
    results: {},
    areResultsStale: true,
  };
}

/** A tour's step has a short link. Any other text is in the link, so that it opens in another copy of the page. */
export function linkOf({ step, input: { text } }: LabState): Link {
  return { step, text: step !== undefined && text === TOUR[step].text ? undefined : text };
}

export function withInput(state: LabState, input: LabInput): LabState {
  const { outcome, curve } = state.results;
  const yours = state.step === undefined ? input : state.yours;
  return { ...state, input, yours, results: { outcome, curve }, notice: undefined, areResultsStale: true };
}

export function withDropped(state: LabState, { remark: _remark, ...input }: Dropped): LabState {
  return withInput({ ...state, step: input.text === state.input.text ? state.step : undefined }, input);
}

/** The browser has gone to an entry of its history. `isNew` tells a link that was followed from Back and Forward. */
export function withEntry(state: LabState, entry: LabState, isNew: boolean): LabState {
  const { step, input } = entry;
  const isUsersPin = state.pinned && !state.pinned.isOfTour;
  const leavesQuestion = isNew && step !== undefined;
  const toursPin = entry.pinned?.isOfTour ? entry.pinned : leavesQuestion ? undefined : state.pinned;
  return {
    ...entry,
    outline: state.outline,
    yours: step === undefined ? input : state.yours,
    pinned: isUsersPin ? state.pinned : toursPin,
  };
}

export function withText(state: LabState, text: string): LabState {
  return text === state.input.text ? state : withInput(state, { ...state.input, text });
}

/** A setting that needs a latency gets a small one, if the text has none. */
export function withValues(state: LabState, given: Settings): LabState {
  const latency = latencyFor(state, given);
  const settings = latency ? { ...given, [LATENCY]: latency } : given;
  const changed = withText(state, withSettings(state.input.text, settings));
  if (changed !== state) {
    const addedLatency = LATENCY in settings ? latency : state.addedLatency;
    return { ...changed, addedLatency, chosen: { ...state.chosen, ...settings } };
  }
  // Text that cannot be edited still gives a new state, which puts the control back.
  return withNotice(state, state.refusal && 'Mend the scenario first. Its text is left as you typed it.');
}

function latencyFor({ input, outline }: LabState, settings: Settings): number | undefined {
  const isNeeded = KEYS_THAT_NEED_LATENCY.some((key) => settings[key] && settings[key] !== 'none');
  if (!isNeeded || !outline || LATENCY in settings) return undefined;
  const hasNone = Number.parseFloat(String(writtenValue(input.text, LATENCY) ?? 0)) === 0;
  return hasNone ? hundredthOf(toUnits(outline.jobTicks)) : undefined;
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

export function withRemark(state: LabState, remark: string | undefined): LabState {
  return { ...state, remark };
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

/** Pins the present setting, and tries the remedy of the tour's step against it. */
export function withRemedy(state: LabState, settings: Settings): LabState {
  const { pinned, input } = state;
  const isReplaced = pinned && !pinned.isOfTour && pinned.input.text !== input.text;
  const pin = { ...(withPin(state).pinned as Pin), isOfTour: true };
  const remark = isReplaced ? 'This question’s setting is now pinned, in place of yours.' : state.remark;
  const tried = withValues({ ...state, pinned: pin, remark }, settings);
  return tried.input === input ? withNotice(state, tried.notice) : tried;
}

export function withPinnedOutcome(state: LabState, input: LabInput, outcome: Outcome): LabState {
  return input === state.pinned?.input ? { ...state, pinned: { ...state.pinned, outcome } } : state;
}

export function withoutPin(state: LabState): LabState {
  return { ...state, pinned: undefined };
}

/** Undefined until both results are known. */
export function comparisonIn({ pinned, results, areResultsStale }: LabState): Comparison | undefined {
  if (areResultsStale || !results.outcome || !pinned?.outcome) return undefined;
  return compare(results.outcome, pinned.outcome);
}

/** A key's value as the user last set it, or else as the scenario resolves it. */
export function valueIn({ chosen, outline }: LabState, key: string): unknown {
  return chosen[key] ?? valueAt(outline?.scenario, pathOf(key));
}
