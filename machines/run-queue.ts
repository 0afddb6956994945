import { createMachine } from 'xstate';
import type { Vocabulary } from './vocabulary.js';

/** A FIFO queue of threads that wait for a processor. In a rotation, the head leaves as a thread joins. */
export const runQueueChart = createMachine({
  id: 'runQueue',
  types: {} as Vocabulary<
    'joined' | 'rotated' | 'taken',
    'append' | 'replaceHead' | 'unlink' | 'alertProcessors',
    'holdsOne'
  >,
  initial: 'empty',
  states: {
    empty: {
      on: { joined: { target: 'occupied', actions: ['append', 'alertProcessors'] } },
    },
    occupied: {
      on: {
        joined: { actions: 'append' },
        rotated: { actions: 'replaceHead' },
        taken: [{ guard: 'holdsOne', target: 'empty', actions: 'unlink' }, { actions: 'unlink' }],
      },
    },
  },
});
