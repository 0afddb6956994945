/** The headings that tools and people give to the columns of a job log. Case and punctuation do not count. */

/** What a column is read for. The last four tell jobs from their steps and their repeats. */
export type Role =
  | 'arrival'
  | 'parallelism'
  | 'work'
  | 'runTime'
  | 'start'
  | 'end'
  | 'cpuTime'
  | 'requestedTime'
  | 'bandwidth'
  | 'id'
  | 'idScope'
  | 'name'
  | 'owner';

const list = (text: string): string[] => text.split(/,\s+/);

/** Every way to head a count in one of these states: `num_cpus_alloc`, `allocated cores`, `nprocs_req`. */
function countsThatAre(states: string, things = 'cpus, cores, procs, processors'): string[] {
  return list(states).flatMap((state) =>
    list(things).flatMap((thing) =>
      ['', 'n', 'num', 'number of'].flatMap((count) => [
        `${count} ${thing} ${state}`,
        `${count} ${state} ${thing}`,
      ]),
    ),
  );
}

/** Some logs of GPU clusters have no other measure of a job's size. */
export const GPU_COUNTS = [
  ...list('gpu num, num gpus, num gpu'),
  ...countsThatAre('alloc, allocated', 'gpus'),
];

/** In order of preference. */
export const USUAL_HEADINGS: Record<Role, string[]> = {
  arrival: list(`arrival, arrival time, submit, submit time, submission time, submitted, submission,
    submitted at, submitted time, submit date, time submit, subtime, qtime, queued, queued timestamp`),
  parallelism: [
    ...list(`parallelism, processors, allocated processors, procs, nprocs, num procs, cpus, ncpus,
    alloc cpus, num cpus, cores, threads, ncores, num cores, cpu count, core count, num processors,
    number of processors, number of allocated processors, allocated cpus, tres alloc, cpus alloc, num cores alloc,
    nalloc slot, slots, resources used ncpus, alloc tres, allocated resources, cpu num, num cpu, cores used,
    cpus used, processors used`),
    ...countsThatAre('alloc, allocated, used'),
    ...list(`req cpus, cpus req, requested cpus, requested processors, processors req,
    requested number of processors, requested number of resources, resource list ncpus, req tres, tres req,
    cores requested, cpus requested, num cores req, tasks requested`),
    ...countsThatAre('req, requested'),
    ...GPU_COUNTS,
  ],
  work: list('work, total work'),
  runTime:
    list(`run time, realtime, duration, elapsed, elapsed raw, elapsed time, execution time, job runtime,
    resources used walltime, walltime used, used walltime, wallclock used, ru wallclock`),
  start: list('start, start time, starting time, started, started at, time start, start timestamp'),
  end: list(`end, end time, finish, finish time, finished, finished at, ended, complete, completion time,
    time end, end timestamp`),
  cpuTime: list('cpu time raw, cpu time, cpu seconds, core seconds, cpu hours, core hours'),
  requestedTime: list(`requested time, timelimit, timelimit raw, timelimit r, req time, requested walltime,
    req walltime, walltime req, resource list walltime, wallclock req, wallclock limit, run limit,
    runtime limit, estimate`),
  bandwidth: list(`bandwidth, memory bandwidth, mem bandwidth, mem bw, bandwidth per thread, bandwidth gb,
    bandwidth gbs`),
  id: list('job id, job id raw, slurm job id, id job, job number, job, id'),
  idScope: list(
    'cluster, workload name, task id, task number, task index, array task id, id array task, array index, job index',
  ),
  name: list('job name, name'),
  // sacct leaves each of these empty in the row of a step.
  owner: list('user, user name, partition, uid, group, timelimit, timelimit raw'),
};

/** The requested time in a log that gives the run time some other way, and otherwise the run time. */
export const WALL_TIME = list('walltime, wallclock, wallclock time');

/** Columns of users' text, which a tool that never quotes may fill with its own separator. */
export const FREE_TEXT =
  list(`job name, name, comment, admin comment, system comment, constraints, submit line,
  work dir, extra, command, tag, state`);

/** A program whose headings or values mean something of their own. */
export interface Tool {
  name: 'sacct' | 'slurmdbd' | 'Batsim' | 'Nextflow';
  /** Its logs have one heading from each of these lists. */
  signature: string[][];
  /** These come before the usual headings. */
  headings?: Partial<Record<Role, string[]>>;
  /** Seconds in a time that is written as a bare number. */
  unitSeconds?: number;
}

export const TOOLS: Tool[] = [
  {
    name: 'Nextflow',
    signature: [['realtime'], list('task id, hash, native id')],
    headings: { requestedTime: ['time'] },
    unitSeconds: 1e-3,
  },
  {
    name: 'Batsim',
    signature: [
      ['submission time'],
      list('execution time, starting time'),
      list(
        'requested number of resources, requested number of processors, allocated resources, starting time',
      ),
    ],
    headings: { parallelism: list('requested number of resources, requested number of processors') },
  },
  { name: 'slurmdbd', signature: [['time submit'], list('id job, tres alloc, tres req, cpus req')] },
  {
    name: 'sacct',
    signature: [
      list('submit, job id, job id raw'),
      list('alloc cpus, ncpus, req cpus, alloc tres, req tres, cpu time raw, nnodes'),
      list('elapsed, elapsed raw, end, cpu time, cpu time raw, exit code'),
    ],
  },
];

/** Slurm keeps time limits in minutes. sacct's fixed-width output cuts the heading to ten letters. */
export function headingsInMinutes(tool: Tool | undefined): string[] {
  return tool?.name === 'slurmdbd' ? ['timelimit'] : list('timelimit raw, timelimit r');
}
