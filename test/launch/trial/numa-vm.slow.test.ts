/** One boot of the emulated machine: nodes of CPUs 0-3 and 4-7, with a cache for each two CPUs. */
import { beforeAll, expect, test } from 'vitest';
import { NUMA_VM, needs } from '../../helpers/needs.js';
import { NUMA_VM_TIMEOUT, onNumaVm } from '../../helpers/numa-vm.js';
import { READ_CPUS, READ_POLICY } from '../guest-lines.js';
import { launchFolders } from '../launching.js';
import { CLOCK_FILES, TAKE_SECONDS, WITH_CLOCK } from '../planted-time.js';

needs(NUMA_VM);

const newFolder = launchFolders();

/** It gains from a node of its own and loses in a cache, and records what the kernel has for it. */
const TRIED = [
  READ_CPUS,
  READ_POLICY,
  'echo "$cpus $BASH_REMATCH" >>bindings',
  'case $cpus in 0-7) seconds=4000 ;; 0-3) seconds=3000 ;; *) seconds=4400 ;; esac',
  TAKE_SECONDS,
];

let seen;

beforeAll(async () => {
  if (!NUMA_VM.isMet) return;
  const commands = {
    trial: `echo '. ./tried' | ${WITH_CLOCK} numapool trial - --rounds 4 --out best.yaml --json 2>/dev/null`,
    bindings: 'sort -u bindings',
    best: 'cat best.yaml',
  };
  seen = await onNumaVm(commands, newFolder({ ...CLOCK_FILES, tried: TRIED }).folder);
}, NUMA_VM_TIMEOUT);

test('trial finds a planted gain and a planted loss, and writes the winner', () => {
  const { arms, winner } = JSON.parse(seen.trial.output);
  const [, node, cache] = arms;
  expect(arms.map(({ name }) => name)).toEqual(['linux', 'node', 'cache']);
  expect(winner, seen.trial.output).toBe('node');
  expect([node.gain, cache.gain]).toEqual([expect.closeTo(0.25, 2), expect.closeTo(-0.1, 2)]);
  expect(cache.gain + cache.halfWidth, seen.trial.output).toBeLessThan(0);
  expect(seen.best.output).toContain('poolBy: node');
});

test("a trial's plain jobs have every CPU and the default memory policy", () => {
  expect(seen.bindings.output).toBe('0-1 prefer:0\n0-3 prefer:0\n0-7 default\n');
});
