import { type ActorOutage, type ModelParameters, outagesByActor } from '../core/model/parameters.js';
import { windowsBetween } from '../core/network/outages.js';
import type { Actor } from './actors.js';

/** One stretch for which an actor is cut off or paused, in ticks. */
export interface OutageWindow {
  kind: 'cut' | 'pause';
  actor: Actor;
  time: number;
  until: number;
}

/** The windows of the wanted actors from a tick on, in the order in which they begin. There may be no last. */
export function* outageWindows(
  { faults }: ModelParameters,
  from: number,
  wants: (actor: Actor) => boolean = () => true,
): Generator<OutageWindow, undefined> {
  const sources = [
    ...outagesByActor(faults?.cuts ?? []).map((outages) => windowsOf('cut', outages, from)),
    ...outagesByActor(faults?.pauses ?? []).map((outages) => windowsOf('pause', outages, from)),
  ];
  const heads = sources
    .map((source) => source.next().value)
    .map((head) => (head && wants(head.actor) ? head : undefined));
  for (;;) {
    const starts = heads.map((head) => head?.time ?? Infinity);
    const first = starts.indexOf(Math.min(...starts));
    const window = heads[first];
    if (!window) return;
    yield window;
    heads[first] = sources[first].next().value;
  }
}

function* windowsOf(
  kind: OutageWindow['kind'],
  outages: ActorOutage[],
  from: number,
): Generator<OutageWindow, undefined> {
  const actor = { kind: outages[0].actor, number: outages[0].number };
  for (const [time, until] of windowsBetween(outages, from, Infinity)) yield { kind, actor, time, until };
}
