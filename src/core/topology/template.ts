/** The scenario that `init --machine` writes: a real machine, with present-day values in place of 1991's. */
import { plural } from '../support/words.js';
import { type Machine, PART_NAMES } from './machine.js';

export interface MachineTemplate {
  processors: number;
  /** Commented YAML by top-level key, in the order to print it. */
  sections: Record<string, string>;
  /** The lines that end the workload's section, whatever its jobs are. */
  workloadEnd?: string;
}

/** What to write after a key in place of a guess, such as `0.21 # measured`. */
export interface MeasuredValues {
  memoryShare?: string;
  cacheShare?: string;
  /** Each of the two has no effect without the other. */
  bandwidth?: { system: string; workload: string };
}

/** `topology` is the YAML that names the machine: `host`, or a file's name in quotes. */
export function templateOf(
  machine: Machine,
  topology: string,
  measured: MeasuredValues = {},
): MachineTemplate {
  const workloadEnd = `
  # tune's answer depends most on this key and on overheads.memoryShare. Keep it, whatever jobs you describe.
  ${setting('bandwidth', measured.bandwidth?.workload, GUESSED_BANDWIDTH.workload)}`;
  return {
    processors: machine.processors,
    workloadEnd,
    sections: {
      timeUnit: 'timeUnit: s # Any time may also be written with a unit, as 4ms or 2h.',
      system: `${systemSection(topology, machine)}\n  ${setting('bandwidth', measured.bandwidth?.system, GUESSED_BANDWIDTH.system)}`,
      workload: workloadSection(machine) + workloadEnd,
      policy: POLICY,
      overheads: overheadsSection(machine, measured),
    },
  };
}

/** A guess stays a comment, since `tune` takes a value that is set as the user's own measurement. */
function setting(key: string, measured: string | undefined, guess: string): string {
  return measured ? `${key}: ${measured}` : `# ${key}: ${guess}`;
}

const GUESSED_BANDWIDTH = {
  system: "200 # A guess at the GB/s that the whole machine's memory delivers. It needs workload.bandwidth.",
  workload: '5 # A guess at the GB/s that one thread draws. It needs system.bandwidth.',
};

function systemSection(
  topology: string,
  { processors, groupings = [], processorsByPool = [] }: Machine,
): string {
  const all = processorsByPool.flat();
  const parts = groupings.map((part) =>
    plural(new Set(all.map((each) => each[part])).size, PART_NAMES[part]),
  );
  return `system:
  # ${[plural(processors, 'processor'), ...parts].join(', ')}.
  topology: ${topology}
  poolBy: node # This machine allows: ${groupings.join(', ')}.
  # distances: mlc.txt # Latencies from "mlc --latency_matrix" are truer than the firmware's.`;
}

/** The paper's jobs ask for a third of the machine. */
function workloadSection({ processors }: Machine): string {
  return `workload:
  # All guesses. Describe your own jobs here, or name a log of them with "trace", or list a batch:
  # jobs: [{ arrival: 0, parallelism: 8, work: 2h }, ...] # Work is threads × run time.
  load: 60%
  meanParallelism: ${Math.max(1, Math.round(processors / 3))}
  threadWork: 10s
  # These three also change the jobs of a log or a list, whose times are whole already. Leave them at 0 for those.
  initWork: 0 # Work on one thread, before the parallel part.
  finalWork: 0 # Work on one thread, after it.
  spread: 0 # How far a thread's work may differ from its even share.`;
}

const POLICY = `policy:
  admission: when-idle # As in "numapool launch", a job waits until a processor is idle.
  inPool: fluid # Shares a pool evenly among its threads, without playing each short slice.
  # Source: Linux's kernel/sched/fair.c, whose base slice of 0.7 ms is multiplied by 4 from 8 CPUs up.
  timeSlice: 2.8ms`;

function overheadsSection({ distance }: Machine, measured: MeasuredValues): string {
  const slowdowns = distance
    ? `# "numapool calibrate" measures these two, and workload.bandwidth, for your program.
  ${setting('memoryShare', measured.memoryShare, '0.3 # A guess, and the default: the slowdown at twice the local distance.')}`
    : `# The machine's description has no distances, so the 1991 slowdowns below apply. For better ones,
  # add the output of "numactl --hardware" to that file, or set system.distances.
  # inPool: 0.005 # A guess from the paper, and the default.
  # spanning: 0.01 # A guess from the paper, and the default.`;
  return `overheads:
  cacheLoad: 10us # A guess at a context switch, with the refill of the core's caches.
  runQueue: 0 # A guess: Linux has a run queue for each CPU, so a larger pool adds little contention.
  ${slowdowns}
  ${setting('cacheShare', measured.cacheShare, "0 # A guess, and the default: the slowdown when a job's threads share no L3 cache.")}`;
}
