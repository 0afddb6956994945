import { createMachine } from 'xstate';
import type { Vocabulary } from './vocabulary.js';

/** One processor of a pool. Its timer is set for the end of its slice or of its thread's work. */
export const processorChart = createMachine({
  id: 'processor',
  types: {} as Vocabulary<
    'threadAssigned' | 'timeUp' | 'contended' | 'preempted' | 'recalled' | 'parked' | 'granted',
    | 'switchIn'
    | 'rotate'
    | 'rotateWhilePlain'
    | 'compete'
    | 'carryOn'
    | 'giveWay'
    | 'takeNext'
    | 'requeue'
    | 'finishWork'
    | 'stopEarly'
    | 'timeSlice'
    | 'timeWork'
    | 'timeCurrentSlice'
    | 'timeNextSlice'
    | 'rest'
    | 'wake'
    | 'park'
    | 'leavePool',
    | 'othersWait'
    | 'hasDoneWork'
    | 'isPlainRotation'
    | 'mustCompete'
    | 'hasLost'
    | 'outlastsNextSlice'
    | 'mustSlice'
    | 'outlastsCurrentSlice'
    | 'isRecalled'
  >,
  initial: 'idle',
  states: {
    idle: {
      description: 'Has no thread to run.',
      on: {
        threadAssigned: { target: 'dispatching', actions: ['wake', 'switchIn'] },
        recalled: { target: 'away', actions: ['wake', 'leavePool'] },
        parked: { target: 'away', actions: 'wake' },
      },
    },
    dispatching: {
      description: 'Takes a thread, and sets its timer. This state takes no time.',
      always: [
        { guard: 'mustSlice', target: 'slicing', actions: 'timeSlice' },
        { target: 'coasting', actions: 'timeWork' },
      ],
    },
    slicing: {
      description: 'Runs until its slice ends.',
      on: {
        timeUp: [
          // Only the short cut below leaves a thread here with no more than a slice of work.
          { guard: 'hasDoneWork', target: 'free', actions: 'finishWork' },
          { guard: 'isRecalled', target: 'away', actions: ['requeue', 'leavePool'] },
          // A short cut, for a stretch of rotations that would each come back to this state.
          { guard: 'isPlainRotation', actions: 'rotateWhilePlain' },
          { guard: 'mustCompete', target: 'competing', actions: 'compete' },
          { guard: 'othersWait', target: 'dispatching', actions: 'rotate' },
          { target: 'coasting', actions: 'timeWork' },
        ],
        contended: {},
        preempted: { target: 'free', actions: 'stopEarly' },
      },
    },
    competing: {
      description: 'Its thread has joined the queue, and goes on at no cost if it is first there.',
      always: [
        { guard: 'hasLost', target: 'dispatching', actions: ['giveWay', 'takeNext'] },
        { guard: 'outlastsNextSlice', target: 'slicing', actions: ['carryOn', 'timeNextSlice'] },
        { target: 'coasting', actions: ['carryOn', 'timeWork'] },
      ],
    },
    coasting: {
      description:
        'Runs until the work ends. Slices that end with nobody waiting change nothing, so have no event.',
      on: {
        timeUp: { target: 'free', actions: 'finishWork' },
        contended: [{ guard: 'outlastsCurrentSlice', target: 'slicing', actions: 'timeCurrentSlice' }, {}],
        preempted: { target: 'free', actions: 'stopEarly' },
      },
    },
    free: {
      description: 'Has just given up its thread, and looks for another. This state takes no time.',
      always: [
        { guard: 'isRecalled', target: 'away', actions: 'leavePool' },
        { guard: 'othersWait', target: 'dispatching', actions: 'takeNext' },
        { target: 'idle', actions: 'rest' },
      ],
    },
    away: {
      description: 'In another pool.',
      entry: 'park',
      on: { granted: 'free' },
    },
  },
});
