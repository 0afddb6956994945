/** test/lab/tour.test.ts checks each answer against its preset's results. */
import { parse } from 'yaml';
import { pathOf, valueAt } from '../../core/scenario/document.js';
import type { Settings } from './input.js';

export interface TourStep {
  title: string;
  question: string;
  /** What the words of the tour and the picture mean. */
  terms?: Record<string, string>;
  answer: string;
  text: string;
  /** The change that makes the jobs faster. */
  remedy: { label: string; settings: Settings };
}

/** The step's own values of the keys that its remedy sets. */
export function settingsBeforeRemedy({ text, remedy }: TourStep): Settings {
  const keys = Object.keys(remedy.settings);
  return Object.fromEntries(keys.map((key) => [key, valueAt(parse(text), pathOf(key))]));
}

/** A link names a step by its number, so a new step goes at the end. */
export const TOUR: TourStep[] = [
  {
    title: 'One pool',
    question: 'Why is one big pool slow?',
    terms: {
      'A pool': 'is a group of processors that share one run queue.',
      'Its load': 'is the number of threads that run or wait in it.',
      'The coordinator': 'learns the loads, and picks a pool for each job.',
    },
    answer:
      'Each square is a processor, and each colour a job. In one pool, a job’s threads land far from their memory, ' +
      'which here adds a quarter to their work. The extra work makes the one run queue longer for all.',
    remedy: { label: 'Split it in two', settings: { 'system.poolSize': 30 } },
    text: `name: one-big-pool

system:
  processors: 60
  poolSize: 60 # must divide the processors

workload:
  load: 0.6 # utilization before overheads
  meanParallelism: 20 # threads that a job asks for, on average

run:
  seed: 11
`,
  },
  {
    title: 'Tiny pools',
    question: 'Why are tiny pools slow too?',
    answer:
      'A small pool keeps threads close to their memory, but a large job does not fit in it. ' +
      'Its threads pile up and take turns, while whole pools next door stand idle.',
    remedy: { label: 'Make the pools larger', settings: { 'system.poolSize': 30 } },
    text: `name: tiny-pools

system:
  processors: 60
  poolSize: 6

workload:
  load: 0.6
  meanParallelism: 20

policy:
  spanning: none # every job stays in its home pool
`,
  },
  {
    title: 'Spanning',
    question: 'What does spanning cost?',
    answer:
      'A job that spans pools finds more idle processors, but each extra pool slows all of its threads. ' +
      'With no limit, jobs scatter over the machine. Click one to see what it pays.',
    remedy: { label: 'Limit spanning', settings: { 'policy.spanning': 0.6 } },
    text: `name: spanning

system:
  processors: 60
  poolSize: 15

workload:
  load: 0.6
  meanParallelism: 20

policy:
  spanning: unlimited # a job takes idle processors wherever they are

run:
  seed: 11
`,
  },
  {
    title: 'Stale loads',
    question: 'How do stale loads make jobs herd?',
    answer:
      'This coordinator knows only what the pools last reported. Until the next report, it sends every job to the ' +
      'pool that looked emptiest. Compare each pool’s true load with the one that is believed.',
    remedy: { label: 'Report more often', settings: { 'coordination.loadInterval': 10 } },
    text: `name: stale-loads

system:
  processors: 60
  poolSize: 10

workload:
  load: 0.6
  meanParallelism: 4

coordination:
  latency: 10 # for every message, either way
  loadInterval: 200 # between a pool's load reports
  countInFlight: false # the coordinator forgets what it has sent since
`,
  },
  {
    title: 'Memory',
    question: 'When does memory make spreading pay?',
    answer:
      'These jobs read more than one node’s memory can deliver. Kept on one node, a job waits, while the ' +
      'memory of the others goes unused. Spread out, it is further from its data, and still faster.',
    remedy: { label: 'Spread over all nodes', settings: { 'system.nodesPerPool': 4 } },
    text: `name: memory-bound

system:
  topology:
    kind: listed
    numaNodes:
      - { id: 0, cpus: 0-15, distances: [10, 12, 16, 16] }
      - { id: 1, cpus: 16-31, distances: [12, 10, 16, 16] }
      - { id: 2, cpus: 32-47, distances: [16, 16, 10, 12] }
      - { id: 3, cpus: 48-63, distances: [16, 16, 12, 10] }
    sockets: [0-31, 32-63]
  nodesPerPool: 1
  bandwidth: 240 # GB/s, of all four nodes together

workload:
  load: 0.15
  meanParallelism: 8
  bandwidth: 12 # GB/s for each thread; with 0, spreading over all nodes does not pay

policy:
  inPool: fluid # a pool's threads share its processors evenly
  spanning: none

run:
  seed: 5
`,
  },
  {
    title: 'Balancing',
    question: 'Can idle pools help busy ones?',
    answer:
      'Here a job stays in one pool, so threads queue beside idle processors. With stealing, an idle pool asks ' +
      'another for its waiting threads. A moved thread is far from its memory and runs slower, but it starts sooner.',
    remedy: { label: 'Let idle pools steal', settings: { 'policy.balancer': 'steal' } },
    text: `name: balancing

system:
  processors: 60
  poolSize: 10

workload:
  load: 0.6
  meanParallelism: 12

policy:
  spanning: none
  minParallelism: 1 # a job gets all the threads that it asks for
  balancer: none # or steal, push or central

coordination:
  latency: 2
`,
  },
  {
    title: 'Silence',
    question: 'What happens when a pool goes silent?',
    answer:
      'Pool 0 stalls now and then, and nobody is told. If its last report made it look the emptiest, it is sent job ' +
      'after job, and they all wait. A coordinator that counts the threads it has sent soon turns to other pools.',
    remedy: { label: 'Count what was sent', settings: { 'coordination.countInFlight': true } },
    text: `name: silence

system:
  processors: 60
  poolSize: 10

workload:
  load: 0.5
  meanParallelism: 4

policy:
  spanning: none

coordination:
  latency: 2
  countInFlight: false # the coordinator forgets what it has sent since a report

faults:
  pauses:
    - { pool: 0, at: 1300, for: 400, every: 1500 }

run:
  seed: 5
`,
  },
];
