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
      on: { admitted: 'needingDecision' },
    },
    needingDecision: {
      always: [
        { guard: 'mustProbe', target: 'probing', actions: 'sendProbes' },
        { target: 'awaitingDecision', actions: 'queueDecision' },
      ],
    },
    probing: {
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
      on: {
        decided: [
          { guard: 'hasHome', target: 'forked', actions: 'fork' },
          { guard: 'hasInit', target: 'inInit', actions: ['chooseHome', 'sendStart'] },
          { target: 'forked', actions: ['chooseHome', 'fork'] },
        ],
      },
    },
    inInit: {
      on: { forkRequest: 'needingDecision' },
    },
    forked: {
      always: [{ guard: 'isAllAtHome', target: 'atHome' }, { target: 'inPara' }],
    },
    inPara: {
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
      description: 'Whatever is left happens in the home pool. Only a batch queue is told of the end.',
      entry: 'leaveToHome',
      on: { jobDone: 'ended' },
    },
    ended: { type: 'final', entry: ['freeProcessors', 'forget'] },
  },
});
