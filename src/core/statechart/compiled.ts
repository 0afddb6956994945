/**
 * Runs a transition table at the speed of hand-written code. Each event becomes a method that switches on the
 * subject's state and calls the guards and actions by name, so that V8 can inline them.
 * The source is made from the charts alone, never from a user's input.
 */
import type { AnyStateMachine } from 'xstate';
import { type ChartRunner, refuseEvent } from './chart.js';
import { type Transition, type TransitionTable, tabulate } from './table.js';

type ChartClass = new (behaviour: object) => never;

const classes = new WeakMap<AnyStateMachine, ChartClass>();

export const runCompiled: ChartRunner = (definition, behaviour) => {
  const Compiled = classes.get(definition) ?? compile(definition);
  classes.set(definition, Compiled);
  return new Compiled(behaviour);
};

function compile(definition: AnyStateMachine): ChartClass {
  return new Function('refuseEvent', `'use strict'; return ${classSourceOf(definition)}`)(refuseEvent);
}

/** An expression for the chart's class, in which `refuseEvent` is the only free name. */
export function classSourceOf(definition: AnyStateMachine): string {
  const table = tabulate(definition);
  return `class {
    constructor(behaviour) { this.behaviour = behaviour; }
    stateOf(subject) { return ${JSON.stringify(table.states.map(({ name }) => name))}[subject.state]; }
    ${table.events.map((event) => methodFor(table, event)).join('\n')}
  }`;
}

function methodFor(table: TransitionTable, event: string): string {
  const cases = table.states.flatMap((state, index) => {
    const transitions = state.on.get(event);
    return transitions ? `case ${index}: ${firstThatHolds(table, index, transitions)} break;` : [];
  });
  return `${JSON.stringify(event)}(subject, payload) {
    const behaviour = this.behaviour;
    switch (subject.state) { ${cases.join('\n')} }
    refuseEvent(${JSON.stringify(table.id)}, this.stateOf(subject), ${JSON.stringify(event)});
  }`;
}

function firstThatHolds(table: TransitionTable, source: number, transitions: Transition[]): string {
  const call = (name: string): string => `behaviour[${JSON.stringify(name)}](subject, payload)`;
  return transitions
    .map(({ guard, target, actions }) => {
      const steps = actions.map(call);
      if (target !== undefined) steps.unshift(`subject.state = ${target}`);
      const state = target ?? source;
      steps.push(firstThatHolds(table, state, table.states[state].always));
      return `${guard ? `if (${call(guard)}) ` : ''}{ ${steps.join('; ')}; return; }`;
    })
    .join('\n');
}
