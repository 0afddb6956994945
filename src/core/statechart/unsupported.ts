/**
 * The part of xstate that the compiler runs: flat states, named events, and actions and guards given by name.
 * Keys are checked against a list, so a feature that a later xstate adds is refused too.
 */
import type { AnyStateMachine, AnyStateNode, AnyTransitionDefinition } from 'xstate';

const NOTES = ['id', 'description', 'meta', 'tags'];
const ROOT_KEYS = [...NOTES, 'types', 'schemas', 'initial', 'states'];
const STATE_KEYS = [...NOTES, 'type', 'entry', 'exit', 'on', 'always'];

/** Each event becomes a method of the running chart, which has these members already. */
const RESERVED_EVENTS = ['constructor', 'behaviour', 'stateOf'];

/** Describes the first feature that the compiled chart would run differently from xstate, if there is one. */
export function unsupportedFeature(definition: AnyStateMachine): string | undefined {
  const [first] = unsupportedFeatures(definition);
  return first;
}

function* unsupportedFeatures({ root, implementations }: AnyStateMachine): Generator<string> {
  for (const key of otherKeys(root, ROOT_KEYS)) yield `"${key}" on its root`;
  if (Object.values(implementations).some((named) => Object.keys(named).length > 0)) {
    yield 'implementations of its own';
  }
  const initial = root.initial.target[0];
  if (!initial) yield 'no initial state';
  // A subject starts as a plain object in state 0, so no code runs when it does.
  if (root.initial.actions.length > 0 || initial.entry.length > 0 || initial.always || isFinal(initial)) {
    yield 'an initial state that acts by itself';
  }
  for (const state of Object.values(root.states)) {
    for (const feature of unsupportedInState(state)) yield `${feature} in the state "${state.key}"`;
  }
}

function* unsupportedInState(state: AnyStateNode): Generator<string> {
  for (const key of otherKeys(state, STATE_KEYS)) yield `"${key}"`;
  if (state.type !== 'atomic' && !isFinal(state)) yield `the type "${state.type}"`;
  for (const event of state.transitions.keys()) {
    if (event.includes('*')) yield `the wildcard "${event}"`;
    if (RESERVED_EVENTS.includes(event)) yield `the reserved name "${event}"`;
  }

  const transitions: AnyTransitionDefinition[] = [...state.transitions.values(), state.always ?? []].flat();
  if (isFinal(state) && transitions.length > 0) yield 'a transition after the end';
  if (transitions.some(({ target = [] }) => target.length > 1 || target.some(({ parent }) => !parent))) {
    yield 'a target that is not one state';
  }
  const references = transitions.flatMap(({ guard, actions }) => [guard ?? [], actions].flat());
  if ([...state.entry, ...state.exit, ...references].some((name) => typeof name !== 'string')) {
    yield 'an action or guard that is not a plain name';
  }
  if (loopsWithoutEvents(state, [])) yield 'a loop of "always" transitions';
}

function otherKeys({ config }: AnyStateNode, allowed: string[]): string[] {
  return Object.keys(config).filter((key) => !allowed.includes(key));
}

function isFinal(state: AnyStateNode): boolean {
  return state.type === 'final';
}

function loopsWithoutEvents(state: AnyStateNode, passed: AnyStateNode[]): boolean {
  if (passed.includes(state)) return true;
  return (state.always ?? []).some(({ target }) =>
    loopsWithoutEvents(target?.[0] ?? state, [...passed, state]),
  );
}
