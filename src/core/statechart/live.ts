import { type AnyActorRef, type AnyStateMachine, createActor, type InspectionEvent } from 'xstate';
import { RunError } from '../support/errors.js';
import { type ChartRunner, refuseEvent } from './chart.js';
import { tabulate } from './table.js';

export type Inspector = (event: InspectionEvent) => void;

type Methods = Record<string, (subject: unknown, payload: unknown) => boolean>;

interface Delivery {
  event: { type: string; subject: unknown; payload: unknown };
}

/** Runs charts as real xstate actors, one for each subject, with the same behaviour as the compiled form. */
export function runLive(inspect?: Inspector): ChartRunner {
  return (definition, behaviour) => {
    const logic = provide(definition, behaviour as Methods);
    const actors = new WeakMap<object, AnyActorRef>();
    const inTransition = new Set<object>();

    function actorOf(subject: object): AnyActorRef {
      let actor = actors.get(subject);
      if (!actor) {
        actor = createActor(logic, { inspect });
        // xstate catches what an action throws. Unless somebody listens, it throws it again from a timer.
        actor.subscribe({ error: () => {} });
        actors.set(subject, actor);
        actor.start();
      }
      return actor;
    }

    // Not `snapshot.can`, which denies an event that a state accepts and ignores.
    function accepts(state: string, { type, subject, payload }: Delivery['event']): boolean {
      const transitions = definition.states[state].transitions.get(type) ?? [];
      return transitions.some(
        ({ guard }) => !guard || (behaviour as Methods)[guard as string](subject, payload),
      );
    }

    function send(type: string, subject: object, payload: unknown): void {
      // xstate would queue such an event, and the compiled form would run it at once.
      if (inTransition.has(subject)) {
        throw new RunError(`the ${definition.id} chart was sent "${type}" by one of its own actions`);
      }
      const actor = actorOf(subject);
      const event = { type, subject, payload };
      const before = actor.getSnapshot();
      if (!accepts(before.value, event)) refuseEvent(definition.id, before.value, type);
      inTransition.add(subject);
      actor.send(event);
      inTransition.delete(subject);
      if (actor.getSnapshot().status === 'error') throw actor.getSnapshot().error;
    }

    const methods = tabulate(definition).events.map((type) => [
      type,
      (subject: object, payload: unknown) => send(type, subject, payload),
    ]);
    return {
      ...Object.fromEntries(methods),
      stateOf: (subject: object) => actorOf(subject).getSnapshot().value,
    };
  };
}

/** Inherited ones too. */
function methodNamesOf(object: object): string[] {
  const prototype = Object.getPrototypeOf(object);
  return prototype ? [...Object.getOwnPropertyNames(prototype), ...methodNamesOf(prototype)] : [];
}

function provide(definition: AnyStateMachine, behaviour: Methods): AnyStateMachine {
  const methods = Object.fromEntries(
    methodNamesOf(behaviour).map((name) => [
      name,
      ({ event }: Delivery) => behaviour[name](event.subject, event.payload),
    ]),
  );
  return definition.provide({ actions: methods, guards: methods } as never);
}
