import { createMachine } from 'xstate';
import type { Vocabulary } from './vocabulary.js';

/** A job as its coordinator follows it. What it does inside each pool is the `localJob` chart. */
export const jobChart = createMachine({
  id: 'job',
  types: {} as Vocabulary<
    | 'admitted'
    | 'probeAnswer'
    | 'probesTimedOut'
    | 'decided'
    | 'forkRequest'
    | 'barrierReached'
    | 'shareDone'
    | 'jobDone',
    | 'sendProbes'
    | 'countReply'
    | 'giveUpProbes'
    | 'queueDecision'
    | 'chooseHome'
    | 'sendStart'
    | 'fork'
    | 'releaseBarrier'
    | 'sendWake'
    | 'leaveToHome'
    | 'freeProcessors'
    | 'forget',
    'mustProbe' | 'awaitsOtherReplies' | 'hasAnyAnswer' | 'hasHome' | 'hasInit' | 'isAllAtHome' | 'hasFinal'
  >,
  initial: 'awaitingAdmission',
  states: {
    awaitingAdmission: {
      description: 'The job has arrived, and its coordinator has not yet let it start.',
      on: { admitted: 'needingDecision' },
    },
    needingDecision: {
      description: 'The job needs a home pool, or pools for its parallel threads. This state takes no time.',
      always: [
        { guard: 'mustProbe', target: 'probing', actions: 'sendProbes' },
        { target: 'awaitingDecision', actions: 'queueDecision' },
      ],
    },
    probing: {
      description: 'The coordinator has asked some pools for their loads, and waits for the answers.',
      on: {
        probeAnswer: [
          { guard: 'awaitsOtherReplies', actions: 'countReply' },
          { target: 'awaitingDecision', actions: ['countReply', 'queueDecision'] },
        ],
        probesTimedOut: [
          { guard: 'hasAnyAnswer', target: 'awaitingDecision', actions: ['giveUpProbes', 'queueDecision'] },
          { target: 'overdue' },
        ],
      },
    },
    overdue: {
      description: 'No probe was answered in time, so the first answer is enough.',
      on: {
        probeAnswer: { target: 'awaitingDecision', actions: ['countReply', 'giveUpProbes', 'queueDecision'] },
      },
    },
    awaitingDecision: {
      description: 'The job waits for the coordinator to choose its pools.',
      on: {
        decided: [
          { guard: 'hasHome', target: 'forked', actions: 'fork' },
          { guard: 'hasInit', target: 'inInit', actions: ['chooseHome', 'sendStart'] },
          { target: 'forked', actions: ['chooseHome', 'fork'] },
        ],
      },
    },
    inInit: {
      description: 'INIT is the start of the job, which its master thread runs alone in the home pool.',
      on: { forkRequest: 'needingDecision' },
    },
    forked: {
      description: 'The parallel threads have been sent to their pools. This state takes no time.',
      always: [{ guard: 'isAllAtHome', target: 'atHome' }, { target: 'inPara' }],
    },
    inPara: {
      description:
        'PARA is the parallel part of the job. Some of its threads are outside its home pool, so the coordinator waits for each pool to say that it is done.',
      on: {
        barrierReached: [
          { guard: 'awaitsOtherReplies', actions: 'countReply' },
          { actions: 'releaseBarrier' },
        ],
        shareDone: [
          { guard: 'awaitsOtherReplies', actions: 'countReply' },
          { guard: 'hasFinal', target: 'atHome', actions: ['countReply', 'sendWake'] },
          { target: 'ended', actions: 'countReply' },
        ],
      },
    },
    atHome: {
      description:
        'All that is left of the job belongs to its home pool: its threads if all were placed there, and its end. The coordinator has no more to decide, and only a batch queue is told of the end.',
      entry: 'leaveToHome',
      on: { jobDone: 'ended' },
    },
    ended: {
      description: 'The job is over.',
      type: 'final',
      entry: ['freeProcessors', 'forget'],
    },
  },
});
