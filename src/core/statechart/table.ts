import type { AnyStateMachine, AnyStateNode, AnyTransitionDefinition } from 'xstate';
import { unsupportedFeature } from './unsupported.js';

export interface Transition {
  guard?: string;
  /** Left out when the state stays as it is. */
  target?: number;
  /** Exit, transition and entry actions, in the order that xstate runs them. */
  actions: string[];
}

export interface StateRow {
  name: string;
  /** For each event that the state accepts, its transitions. The first whose guard holds is taken. */
  on: Map<string, Transition[]>;
  /** Tried after every transition that ends in the state, even one that did not leave it. */
  always: Transition[];
}

export interface TransitionTable {
  id: string;
  /** The initial state comes first. */
  states: StateRow[];
  events: string[];
}

/** Flattens a chart into a table. A feature that a table cannot hold is refused, never ignored. */
export function tabulate(definition: AnyStateMachine): TransitionTable {
  const { id, root } = definition;
  const feature = unsupportedFeature(definition);
  if (feature) throw new Error(`The ${id} chart uses ${feature}, which cannot be compiled.`);

  const initial = root.initial.target[0];
  const nodes: AnyStateNode[] = [initial, ...Object.values(root.states).filter((node) => node !== initial)];

  function convert(transition: AnyTransitionDefinition): Transition {
    const { source, reenter } = transition;
    const guard = transition.guard as string | undefined;
    const target = transition.target?.[0];
    if (!target || (target === source && !reenter)) {
      return { guard, actions: [...transition.actions] as string[] };
    }
    // xstate stops a chart that reaches a final state, and so leaves that state at once.
    const onStop = target.type === 'final' ? target.exit : [];
    const actions = [...source.exit, ...transition.actions, ...target.entry, ...onStop] as string[];
    return { guard, target: nodes.indexOf(target), actions };
  }

  const states = nodes.map((node) => ({
    name: node.key,
    on: new Map([...node.transitions].map(([event, transitions]) => [event, transitions.map(convert)])),
    always: (node.always ?? []).map(convert),
  }));
  return { id, states, events: [...new Set(states.flatMap(({ on }) => [...on.keys()]))] };
}
