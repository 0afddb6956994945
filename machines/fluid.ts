import { createMachine } from 'xstate';
import type { Vocabulary } from './vocabulary.js';

/** Whatever changes the threads or the processors also changes the rate. */
const changes = {
  admitted: { target: 'changing', actions: 'addThread' },
  withdrawn: { target: 'changing', actions: 'removeThread' },
  timeUp: { target: 'changing', actions: 'endThreads' },
  recalled: { target: 'changing', actions: 'removeProcessor' },
  granted: { target: 'changing', actions: 'addProcessor' },
} as const;

/** A fluid pool, in which all threads work at one rate. Its timer is set for the first of them to end. */
export const fluidChart = createMachine({
  id: 'fluid',
  types: {} as Vocabulary<
    keyof typeof changes | 'settled',
    | 'catchUp'
    | 'addThread'
    | 'removeThread'
    | 'endThreads'
    | 'removeProcessor'
    | 'addProcessor'
    | 'runAtFullRate'
    | 'divideProcessors'
    | 'setTimer',
    'isCrowded'
  >,
  initial: 'steady',
  states: {
    steady: {
      description: 'The threads share the processors, at rates that hold until a thread comes or ends.',
      exit: 'catchUp',
      on: { ...changes, settled: {} },
    },
    changing: {
      description:
        'Lasts to the end of the instant, so that the rate is worked out once for all its changes.',
      on: {
        ...changes,
        settled: [
          { guard: 'isCrowded', target: 'steady', actions: ['divideProcessors', 'setTimer'] },
          { target: 'steady', actions: ['runAtFullRate', 'setTimer'] },
        ],
      },
    },
  },
});
