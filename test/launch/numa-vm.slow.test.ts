/** One boot of the emulated machine: nodes of CPUs 0-3 and 4-7 at distance 21, with a cache for each two CPUs. */
import { beforeAll, expect, test } from 'vitest';
import { NUMA_VM, needs } from '../helpers/needs.js';
import { onNumaVm } from '../helpers/numa-vm.js';
import { launchFolders } from './launching.js';
import { simulatedList } from './simulated-list.js';

needs(NUMA_VM);

const newFolder = launchFolders();
const LAYOUTS = {
  node: { poolSize: 4, policy: { spanning: 'unlimited', minParallelism: 0 } },
  cache: { poolSize: 2, policy: { spanning: 'none', minParallelism: 0.5 } },
};

/** The guest's /bin/sh is bash. Its own commands spare slow forks, and a read of the pipe `silent` is a sleep. */
const READ_CPUS =
  'while read -r key value; do [ $key = Cpus_allowed_list: ] && cpus=$value; done </proc/self/status';

/** Prints what the kernel has for it, and ends after as many others as it did in the simulation. */
const JOB = [
  READ_CPUS,
  'read -r _ map </proc/self/numa_maps; [[ $map =~ prefer[^:]*:[0-9-]+ ]]',
  'echo "job $job: $OMP_NUM_THREADS threads, pools $NUMAPOOL_POOLS, CPUs $cpus, $BASH_REMATCH"',
  'until mapfile -s $earlier <$log; [ -n "$MAPFILE" ]; do read -t 0.5 <>silent || true; done',
];

/**
 * Its two threads are 30% slower in two caches. On two nodes, at a mean distance of 1.55, they lose 0.6 × 0.55 more.
 * It counts hundredths of a second from its own fork, so that a slow start adds nothing.
 */
const PLANTED = [
  READ_CPUS,
  'case $cpus in 0-1) time=400 ;; 0,2) time=520 ;; 0,4) time=652 ;; *) exit 1 ;; esac',
  'read -r -a stat </proc/self/stat; IFS=". " read -r seconds hundredths _ </proc/uptime',
  'left=$((stat[21] + time - 100 * seconds - 10#$hundredths))',
  'printf -v left %d.%02d $((left / 100)) $((left % 100)); read -t $left <>silent || true',
];

const simulated = {};
let seen;

beforeAll(async () => {
  if (!NUMA_VM.isMet) return;
  const { folder, write } = newFolder({ job: JOB, planted: PLANTED });
  const commands = {
    pipe: 'mkfifo silent',
    calibrate: 'numapool calibrate --rounds 3 --json 2>/dev/null -- bash planted',
    scenario: 'cat calibrated.yaml',
  };
  for (const [poolBy, { policy }] of Object.entries(LAYOUTS)) {
    const { jobs, endOrder } = await simulatedList(12, poolBy, policy);
    simulated[poolBy] = jobs;
    write(`${poolBy}.json`, JSON.stringify({ system: { topology: 'host', poolBy }, policy }));
    write(
      poolBy,
      jobs.map(
        ({ job, desired }) =>
          `[threads=${desired}] job=${job} log=${poolBy}.csv earlier=${endOrder.indexOf(job)}; . ./job`,
      ),
    );
    commands[poolBy] = `numapool launch ${poolBy} --scenario ${poolBy}.json --log ${poolBy}.csv`;
  }
  commands.confined = "echo 'numactl --show' | taskset -c 5-6 numapool launch -";
  seen = await onNumaVm(commands, folder);
}, 400_000);

test.each(Object.keys(LAYOUTS))(
  'with a pool for each %s, jobs are bound where the simulator puts them',
  (poolBy) => {
    const { poolSize } = LAYOUTS[poolBy];
    const expected = simulated[poolBy].map(({ job, actual, home, pools }) => {
      if (pools > 1) return `job ${job}: ${actual} threads, pools 0,1, CPUs 0-7, prefer (many):0-1`;
      const first = home * poolSize;
      return `job ${job}: ${actual} threads, pools ${home}, CPUs ${first}-${first + poolSize - 1}, prefer:${first >> 2}`;
    });
    expect(seen[poolBy].output.match(/^job .*/gm).sort()).toEqual(expected.sort());
    expect(seen[poolBy].code).toBe(0);
    expect(seen[poolBy].output.replace(/^(job|progress|12 jobs|Mean).*\n/gm, '')).toBe('');
    expect(new Set(simulated[poolBy].map(({ home }) => home)).size).toBe(8 / poolSize);
    expect(simulated[poolBy].some(({ pools }) => pools > 1)).toBe(poolBy === 'node');
  },
);

test('a launcher that may use only some CPUs keeps its jobs to them', () => {
  expect(seen.confined.output).toMatch(/preferred node: 1\nphyscpubind: 5 6 \n/);
});

test('calibrate recovers planted slowdowns, and writes them for tune', () => {
  const { overheads } = JSON.parse(seen.calibrate.output);
  for (const [share, planted] of Object.entries({ cacheShare: 0.3, memoryShare: 0.6 })) {
    expect(Math.abs(overheads[share] / planted - 1), seen.calibrate.output).toBeLessThan(0.25);
    expect(seen.scenario.output).toContain(`\n  ${share}: ${overheads[share]} # Measured`);
  }
});
