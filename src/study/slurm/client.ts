/** Slurm's client programs. They are started without a shell, so every argument stays as it is. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { codeOf, fileProblem, RunError } from '../../core/support/errors.js';

/** Slurm's own default for MaxArraySize. */
const USUAL_ARRAY_SIZE = 1001;
/** After Ctrl-C, sbatch gets this long to tell the number of the array that must be cancelled. */
const LAST_WORDS_MILLISECONDS = 500;
/** A user's defaults that are not passed on. This one would keep sbatch from answering at once. */
const SBATCH_DEFAULTS = /^SBATCH_WAIT$/;
/** These, such as SQUEUE_STATES, could hide the array from the programs that ask after it. */
const QUERY_DEFAULTS = /^(SQUEUE_|SCANCEL_|SLURM_CLUSTERS$)/;

export interface SlurmJob {
  id: string;
  /** Given only where sbatch was told to use another cluster. */
  cluster?: string;
}

/** The most tasks that one array may have on each of the clusters, of which sbatch will choose one. */
export async function arrayLimit(clusters: string | undefined, signal?: AbortSignal): Promise<number> {
  // Some sites keep these programs from users. If the cluster is out of reach, sbatch will say so.
  const ask = (program: string, options: string[]): Promise<string> =>
    call(program, options, signal).catch(() => '');
  const names =
    clusters?.toLowerCase() === 'all'
      ? await ask('sacctmgr', ['--noheader', '--parsable2', 'list', 'clusters', 'format=cluster'])
      : clusters;
  let limit = Infinity;
  // scontrol takes one cluster at a time.
  for (const cluster of names?.match(/[^,\s]+/g) ?? [undefined]) {
    const config = await ask('scontrol', [...clusterOption({ cluster }), 'show', 'config']);
    const size = Number(/^MaxArraySize\s*=\s*(\d+)/m.exec(config)?.[1] ?? USUAL_ARRAY_SIZE);
    if (size === 0) {
      throw new RunError(`${cluster ?? 'this Slurm cluster'} allows no job arrays: its MaxArraySize is 0`);
    }
    limit = Math.min(limit, size, Number(/\bmax_array_tasks=(\d+)/i.exec(config)?.[1] ?? size));
  }
  return limit;
}

export async function submit(script: string, options: string[], signal?: AbortSignal): Promise<SlurmJob> {
  const answer = await call('sbatch', [...options, '--parsable', script], signal);
  const [, id, cluster] = /^(\d+)(?:;(\S+))?$/m.exec(answer) ?? [];
  if (id) return { id, cluster };
  throw new RunError(
    `sbatch gave no job number${answer.trim() && ` (${answer.trim()})`}. If squeue shows the array, let it end: the same command then takes in its runs`,
  );
}

/** Whether any task of the job waits or runs. The script tells it from a later job with the same number. */
export async function isActive(job: SlurmJob, script: string, signal?: AbortSignal): Promise<boolean> {
  const options = ['--noheader', '--format=%o', `--jobs=${job.id}`, ...clusterOption(job)];
  try {
    return (await call('squeue', options, signal)).includes(script);
  } catch (error) {
    if (/Invalid job id/i.test((error as Error).message)) return false;
    throw error;
  }
}

export async function cancel(job: SlurmJob): Promise<void> {
  await call('scancel', [...clusterOption(job), job.id]);
}

function clusterOption({ cluster }: Pick<SlurmJob, 'cluster'>): string[] {
  return cluster ? [`--clusters=${cluster}`] : [];
}

async function call(program: string, options: string[], signal?: AbortSignal): Promise<string> {
  signal?.throwIfAborted();
  const overridden = program === 'sbatch' ? SBATCH_DEFAULTS : QUERY_DEFAULTS;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !overridden.test(name)));
  // Detached, so that a terminal's Ctrl-C does not end sbatch between submitting and answering.
  const child = spawn(program, options, { env, detached: true, stdio: ['ignore', 'pipe', 'pipe'] });
  const stop = (): void => void setTimeout(() => child.kill(), LAST_WORDS_MILLISECONDS).unref();
  signal?.addEventListener('abort', stop);
  const [[code], output, complaint] = await Promise.all([
    once(child, 'close'),
    text(child.stdout),
    text(child.stderr),
  ])
    .catch((error) => {
      const cause =
        codeOf(error) === 'ENOENT'
          ? "it is not on the PATH; use --slurm on a cluster's login node"
          : fileProblem(error);
      throw new RunError(`${program} cannot be started: ${cause}`);
    })
    .finally(() => signal?.removeEventListener('abort', stop));
  if (code !== 0) throw new RunError(`${program} failed: ${complaint.trim() || `exit code ${code}`}`);
  return output;
}
