import { createMachine } from 'xstate';
import type { Vocabulary } from './vocabulary.js';

/** A job's stay in one pool: its master, its share of the parallel threads, or one thread that has moved there. */
export const localJobChart = createMachine({
  id: 'localJob',
  types: {} as Vocabulary<
    | 'started'
    | 'spawned'
    | 'woken'
    | 'movedHere'
    | 'lastThreadEnded'
    | 'threadLeft'
    | 'threadDone'
    | 'resumed',
    | 'runInit'
    | 'runPhase'
    | 'runFinal'
    | 'runGuest'
    | 'countAway'
    | 'countDone'
    | 'requestFork'
    | 'resumeInJobOrder'
    | 'reportBarrier'
    | 'reportShareDone'
    | 'reportJobEnded'
    | 'reportThreadDone'
    | 'leave',
    'hasThreadsAway' | 'hasOtherThreads' | 'hasPhasesLeft' | 'isOnlyShare' | 'joinsElsewhere' | 'hasFinal'
  >,
  initial: 'arriving',
  states: {
    arriving: {
      on: { started: 'init', spawned: 'para', woken: 'final', movedHere: 'guest' },
    },
    init: {
      entry: 'runInit',
      on: { lastThreadEnded: { target: 'gone', actions: 'requestFork' } },
    },
    para: {
      entry: 'runPhase',
      on: {
        lastThreadEnded: 'phaseDone',
        threadLeft: { target: 'threadsAway', actions: 'countAway' },
      },
    },
    threadsAway: {
      description:
        'Threads have moved to other pools in this phase, which ends once all of them are done too.',
      on: {
        threadLeft: { actions: 'countAway' },
        lastThreadEnded: [{ guard: 'hasThreadsAway' }, { target: 'phaseDone' }],
        threadDone: [
          { guard: 'hasOtherThreads', actions: 'countDone' },
          { target: 'phaseDone', actions: 'countDone' },
        ],
      },
    },
    phaseDone: {
      always: [
        { guard: 'hasPhasesLeft', target: 'reachingBarrier' },
        { guard: 'joinsElsewhere', target: 'gone', actions: 'reportShareDone' },
        { guard: 'hasFinal', target: 'joining', actions: 'resumeInJobOrder' },
        { target: 'gone', actions: 'reportJobEnded' },
      ],
    },
    reachingBarrier: {
      always: [
        { guard: 'isOnlyShare', target: 'atBarrier', actions: 'resumeInJobOrder' },
        { target: 'atBarrier', actions: 'reportBarrier' },
      ],
    },
    atBarrier: {
      on: { resumed: 'para' },
    },
    joining: {
      on: { resumed: 'final' },
    },
    final: {
      entry: 'runFinal',
      on: { lastThreadEnded: { target: 'gone', actions: 'reportJobEnded' } },
    },
    guest: {
      description: 'A thread that has moved here. It still belongs to its share in the pool that it left.',
      entry: 'runGuest',
      on: { lastThreadEnded: { target: 'gone', actions: 'reportThreadDone' } },
    },
    gone: { type: 'final', entry: 'leave' },
  },
});
