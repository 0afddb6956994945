/** What the page shows of the statecharts and the schema. The bundler replaces this code with its values. */
import type { AnyStateMachine } from 'xstate';
import { fluidChart } from '../../machines/fluid.js';
import { jobChart } from '../../machines/job.js';
import { processorChart } from '../../machines/processor.js';
import { propertiesOf, scenarioJsonSchema } from '../core/scenario/json-schema.js';
import { tabulate } from '../core/statechart/table.js';

export interface StateOutline {
  name: string;
  description?: string;
  /** `event` is empty where none is needed, and `target` is a state's position. */
  transitions: { event: string; guard?: string; target: number }[];
}

export interface Rule {
  key: string;
  label: string;
  description: string;
  choices: (string | boolean)[];
}

function outlineOf(definition: AnyStateMachine): StateOutline[] {
  return tabulate(definition).states.map(({ name, on, always }, source) => ({
    name,
    description: definition.root.states[name].description,
    transitions: [...on, ['', always] as const].flatMap(([event, transitions]) =>
      transitions.map(({ guard, target = source }) => ({ event, guard, target })),
    ),
  }));
}

export const CHARTS = {
  job: outlineOf(jobChart),
  processor: outlineOf(processorChart),
  fluid: outlineOf(fluidChart),
};

const RULE_LABELS = {
  'policy.home': 'Home pool',
  'policy.inPool': 'Inside a pool',
  'policy.admission': 'Admission',
  'policy.spanTo': 'Span to',
  'coordination.information': 'Loads are learnt by',
  'coordination.countInFlight': 'Count threads in flight',
};

const schema = scenarioJsonSchema();

function ruleOf([key, label]: [string, string]): Rule {
  const field = key.split('.').reduce((parent, name) => propertiesOf(parent)[name], schema);
  // A protocol needs a policy module, which the lab cannot load.
  const choices = (field.enum as string[] | undefined)?.filter((word) => word !== 'protocol') ?? [
    true,
    false,
  ];
  return { key, label, description: (field.description ?? '').replaceAll('`', ''), choices };
}

export const RULES: Rule[] = Object.entries(RULE_LABELS).map(ruleOf);

export const BALANCER: Rule = ruleOf(['policy.balancer', 'Balancer']);
