import { createMachine } from 'xstate';
import type { Vocabulary } from './vocabulary.js';

/** A pool or a coordinator that has pauses. Its timer is set for the start of the next one, or the end of this one. */
export const actorChart = createMachine({
  id: 'actor',
  types: {} as Vocabulary<'timeUp', 'stopClock' | 'restartClock', never>,
  initial: 'running',
  states: {
    running: {
      on: { timeUp: { target: 'paused', actions: 'stopClock' } },
    },
    paused: {
      description:
        'It does nothing, and no message arrives. Whatever it had due is put off by the length of the pause.',
      on: { timeUp: { target: 'running', actions: 'restartClock' } },
    },
  },
});
