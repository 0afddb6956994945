/** Pauses or cuts an actor from a moment of the picture, by writing that into the scenario's text. */
import { isMap, isNode, isSeq, parseDocument } from 'yaml';
import { MAX_TIME, toTicks, toUnits } from '../../core/kernel/ticks.js';
import { ROOT } from '../../core/model/observations.js';
import { parametersOf } from '../../core/model/parameters.js';
import { checkFaults } from '../../core/scenario/conflicts/faults.js';
import type { WrittenOutage } from '../../core/schema/faults.js';
import { SettingError } from '../../core/support/errors.js';
import { LIMITS } from '../../core/support/limits.js';
import type { Actor } from '../../report/actors.js';
import { withSettings, writtenValue } from '../scenario/edit.js';
import type { Outline } from '../scenario/outline.js';
import { hundredthOf } from '../scenario/sliders.js';
import { type LabState, withText, withValues } from './state.js';

export interface Fault {
  /** The list under `faults` that it goes in. */
  list: 'pauses' | 'cuts';
  actor: Actor;
  /** In units. */
  at: number;
  length: number;
}

/** In hundredths of a typical job's time. */
const LENGTHS = [50, 100, 200, 500, 1000, 5000];
export const USUAL_LENGTH = LENGTHS.indexOf(500);

const hundredthIn = ({ jobTicks }: Outline): number => hundredthOf(toUnits(jobTicks));

/** The lengths that are offered, in units. */
export function lengthsFor(outline: Outline): number[] {
  return LENGTHS.map((count) => Number((count * hundredthIn(outline)).toPrecision(2)));
}

/** The first time from a tick on that is short to write: a multiple of a thousandth of a job's time or so. */
export function roundedStart(tick: number, outline: Outline): number {
  const step = Math.max(1, toTicks(hundredthIn(outline) / 10));
  return toUnits(Math.ceil(tick / step) * step);
}

/** Faults need a latency. This is the one that is set if the scenario has none. */
export function latencyToAdd(outline: Outline): number | undefined {
  return toTicks(outline.scenario.coordination.latency) > 0 ? undefined : hundredthIn(outline);
}

const writtenOf = ({ actor, at, length }: Fault): WrittenOutage => ({
  [actor.kind]: actor.number,
  at,
  for: length,
});

/** Why the scenario would refuse a fault, by the checks that the command makes. `pools` is how many it has. */
export function refusalOf(fault: Fault, { outline, refusal }: LabState, pools: number): string | undefined {
  const { list, actor, at, length } = fault;
  if (!outline || refusal) return 'the scenario has a mistake, which must be mended first';
  if (actor.kind === 'coordinator' && actor.number === ROOT)
    return 'a fault names a pool or a coordinator, and the root is neither';
  const { faults, coordination } = outline.scenario;
  const outages = [...(faults[list] ?? []), writtenOf(fault)];
  if (outages.length > LIMITS.outages) return `a scenario has at most ${LIMITS.outages} ${list}`;
  if (at + length > MAX_TIME) return 'it would last past the end of the clock';
  const scenario = {
    ...outline.scenario,
    faults: { ...faults, [list]: outages },
    coordination: { ...coordination, latency: latencyToAdd(outline) ?? coordination.latency },
  };
  try {
    // No check of faults reads the number of processors.
    checkFaults(scenario, parametersOf(scenario, 1, undefined), pools);
    return undefined;
  } catch (error) {
    if (!(error instanceof SettingError)) throw error;
    return error.key.startsWith('faults.') ? error.reason : error.message;
  }
}

/** The state is given back as it is if the text cannot take the fault. */
export function withFault(state: LabState, fault: Fault): LabState {
  const changed = withText(state, textWith(state.input.text, fault));
  const latency = state.outline && latencyToAdd(state.outline);
  if (changed === state || !latency) return changed;
  const withLatency = withValues(changed, { 'coordination.latency': latency });
  return withLatency.input === changed.input ? state : withLatency;
}

/** A list that is there gets one more item, so that the others keep their comments and their units. */
function textWith(text: string, fault: Fault): string {
  const { list: name, actor, at, length } = fault;
  const key = `faults.${name}`;
  const document = parseDocument(text, { logLevel: 'silent' });
  const list = document.errors.length === 0 && document.getIn(['faults', name]);
  const last = isSeq(list) && list.items.at(-1);
  // Another list may be an alias of one that has an anchor, and must not grow with it.
  if (isSeq(list) && list.anchor) return text;
  if (!isSeq(list) || !isNode(last)) {
    const others = (writtenValue(text, key) ?? []) as unknown[];
    return withSettings(text, { [key]: [...others, writtenOf(fault)] });
  }
  const item = `{ ${actor.kind}: ${actor.number}, at: ${at}, for: ${length} }`;
  const lastValue = isMap(last) && !last.flow ? last.items.at(-1)?.value : last;
  const end = text.slice(0, (isNode(lastValue) ? lastValue : last).range?.[1]).trimEnd().length;
  if (list.flow) return `${text.slice(0, end)}, ${item}${text.slice(end)}`;
  const [start = 0] = list.range ?? [];
  const indent = ' '.repeat(start - text.lastIndexOf('\n', start) - 1);
  const endOfLine = end + text.slice(end).search(/\r?\n|$/);
  const lineEnd = text.includes('\r\n') ? '\r\n' : '\n';
  return `${text.slice(0, endOfLine)}${lineEnd}${indent}- ${item}${text.slice(endOfLine)}`;
}
