/** One boot of the emulated machine: nodes of CPUs 0-3 and 4-7 at distance 21, with a cache for each two CPUs. */
import { beforeAll, expect, test } from 'vitest';
import { NUMA_VM, needs } from '../helpers/needs.js';
import { NUMA_VM_TIMEOUT, onNumaVm } from '../helpers/numa-vm.js';
import { READ_CPUS, READ_POLICY } from './guest-lines.js';
import { launchFolders } from './launching.js';
import { CLOCK_FILES, TAKE_SECONDS, WITH_CLOCK } from './planted-time.js';
import { simulatedList } from './simulated-list.js';

needs(NUMA_VM);

const newFolder = launchFolders();
const LAYOUTS = {
  node: { poolSize: 4, policy: { spanning: 'unlimited', minParallelism: 0 } },
  cache: { poolSize: 2, policy: { spanning: 'none', minParallelism: 0.5 } },
};

/**
 * Prints what the kernel has for it, and ends after as many others as it did in the simulation.
 * A read of the pipe `silent` is a sleep with no fork.
 */
const JOB = [
  READ_CPUS,
  READ_POLICY,
  'echo "job $job: $OMP_NUM_THREADS threads, pools $NUMAPOOL_POOLS, CPUs $cpus, $BASH_REMATCH"',
  'until mapfile -s $earlier <$log; [ -n "$MAPFILE" ]; do read -t 0.5 <>silent || true; done',
];

/** Its two threads are 30% slower in two caches. On two nodes, at a mean distance of 1.55, they lose 0.6 × 0.55 more. */
const PLANTED = [
  READ_CPUS,
  'case $cpus in 0-1) seconds=4000 ;; 0,2) seconds=5200 ;; 0,4) seconds=6520 ;; *) exit 1 ;; esac',
  TAKE_SECONDS,
];

/** The last two are killed, one of them for want of memory. */
const LIMITED = ['[threads=4] echo 1: {threads} threads', 'v=x; while :; do v=$v$v; done', 'kill -9 $$'];

const simulated = {};
let seen;

beforeAll(async () => {
  if (!NUMA_VM.isMet) return;
  const { folder, write } = newFolder({ ...CLOCK_FILES, job: JOB, planted: PLANTED, limited: LIMITED });
  const commands = {
    pipe: 'mkfifo silent',
    calibrate: `${WITH_CLOCK} numapool calibrate --rounds 3 --no-copies --json 2>/dev/null -- bash planted`,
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
  commands.large = "echo '[memory=3G] head -1 /proc/self/numa_maps' | numapool launch -";
  commands.limited = [
    'cd /sys/fs/cgroup; echo +cpu +memory >cgroup.subtree_control; mkdir -p small/inner',
    'echo 150000 100000 >small/cpu.max; echo 400M >small/memory.max; echo $$ >small/inner/cgroup.procs; cd - >/dev/null',
    "numapool launch limited; echo '[memory=1G] true' | numapool launch -",
  ].join('\n');
  commands.full = [
    'mkdir small; mount -t tmpfs -o size=16k none small',
    "echo 'seq 40000' | TMPDIR=small numapool launch - --log full.csv >/dev/null; echo exit $?; cat full.csv",
  ].join('\n');
  seen = await onNumaVm(commands, folder);
}, NUMA_VM_TIMEOUT);

test.each(Object.keys(LAYOUTS))(
  'with a pool for each %s, jobs are bound where the simulator puts them',
  (poolBy) => {
    const { poolSize } = LAYOUTS[poolBy];
    const expected = simulated[poolBy].map(({ job, actual, home, pools }) => {
      if (pools > 1) return `job ${job}: ${actual} threads, pools 0,1, CPUs 0-7, default`;
      const first = home * poolSize;
      return `job ${job}: ${actual} threads, pools ${home}, CPUs ${first}-${first + poolSize - 1}, prefer:${first >> 2}`;
    });
    expect(seen[poolBy].output.match(/^job .*/gm).sort()).toEqual(expected.sort());
    expect(seen[poolBy].code).toBe(0);
    expect(seen[poolBy].output.replace(/^(job|progress|12 jobs|Mean|.*has no \{threads\}).*\n/gm, '')).toBe(
      '',
    );
    expect(new Set(simulated[poolBy].map(({ home }) => home)).size).toBe(8 / poolSize);
    expect(simulated[poolBy].some(({ pools }) => pools > 1)).toBe(poolBy === 'node');
  },
);

test('a launcher that may use only some CPUs keeps its jobs to them', () => {
  expect(seen.confined.output).toMatch(/preferred node: 1\nphyscpubind: 5 6 \n/);
});

test('a job that is larger than a node prefers enough nodes', () => {
  expect(seen.large.output).toContain('prefer (many):0-1');
});

test("a cgroup's limits bound threads and memory, and its kill is named", () => {
  const { output } = seen.limited;
  expect(output).toContain("the cgroup's CPU quota allows 1 thread");
  expect(output).toContain('1: 1 threads');
  expect(output).toMatch(/limited:2: .* was killed for want of memory, with exit status 137/);
  expect(output).toMatch(/limited:3: .* failed with exit status 137\n/);
  expect(output).toContain('1G of memory is more than the 400M');
});

test('a full disk is named, and fails the job and the launch', () => {
  expect(seen.full.output).toMatch(
    /small: cannot hold the jobs' output: the disk is full.*\nexit 1\n.*,143,seq/s,
  );
});

test('calibrate recovers planted slowdowns, and writes them for tune', () => {
  const { overheads } = JSON.parse(seen.calibrate.output);
  for (const [share, planted] of Object.entries({ cacheShare: 0.3, memoryShare: 0.6 })) {
    expect(Math.abs(overheads[share] / planted - 1), seen.calibrate.output).toBeLessThan(0.02);
    expect(seen.scenario.output).toContain(`\n  ${share}: ${overheads[share]} # Measured`);
  }
});
