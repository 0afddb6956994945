import type { AnyStateMachine, EventFromLogic, MachineImplementationsFrom } from 'xstate';
import { RunError } from '../support/errors.js';

/** Anything that follows a chart. It begins at 0, the initial state. */
export interface Stateful {
  state: number;
}

type NamesOf<Definition extends AnyStateMachine, Kind extends 'actions' | 'guards'> = keyof NonNullable<
  MachineImplementationsFrom<Definition>[Kind]
> &
  string;

/** A running chart, with one method for each event. One chart serves any number of subjects. */
export type Chart<Definition extends AnyStateMachine, Subject, Payload = never> = {
  [Event in EventFromLogic<Definition>['type']]: (subject: Subject, payload?: Payload) => void;
} & { stateOf(subject: Subject): string };

/** The actions and guards that a chart names. */
export type Behaviour<Definition extends AnyStateMachine, Subject, Payload = never> = {
  [Action in NamesOf<Definition, 'actions'>]: (subject: Subject, payload: Payload) => void;
} & {
  [Guard in NamesOf<Definition, 'guards'>]: (subject: Subject, payload: Payload) => boolean;
};

/** Joins a chart to its behaviour: compiled, or as live xstate actors. */
export type ChartRunner = <Definition extends AnyStateMachine, Subject extends Stateful, Payload = never>(
  definition: Definition,
  behaviour: Behaviour<Definition, Subject, Payload>,
) => Chart<Definition, Subject, Payload>;

export function refuseEvent(chart: string, state: string, event: string): never {
  throw new RunError(`the ${chart} chart does not accept "${event}" in the state "${state}"`);
}
