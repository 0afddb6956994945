/** One boot of the emulated machine: nodes of CPUs 0-3 and 4-7, with a cache for each two CPUs. */
import { beforeAll, expect, test } from 'vitest';
import { NUMA_VM, needs } from '../../helpers/needs.js';
import { NUMA_VM_TIMEOUT, onNumaVm } from '../../helpers/numa-vm.js';
import { READ_CPUS, READ_POLICY, SLEEP } from '../guest-lines.js';
import { launchFolders } from '../launching.js';

needs(NUMA_VM);

const newFolder = launchFolders();

/** It gains from a node of its own and loses in a cache, and records what the kernel has for it. */
const TRIED = [
  READ_CPUS,
  READ_POLICY,
  'echo "$cpus $BASH_REMATCH" >>bindings',
  'case $cpus in 0-7) time=300 ;; 0-3) time=50 ;; *) time=550 ;; esac',
  ...SLEEP,
];

let seen;

beforeAll(async () => {
  if (!NUMA_VM.isMet) return;
  const commands = {
    pipe: 'mkfifo silent',
    trial: "echo '. ./tried' | numapool trial - --rounds 4 --out best.yaml --json 2>/dev/null",
    bindings: 'sort -u bindings',
    best: 'cat best.yaml',
  };
  seen = await onNumaVm(commands, newFolder({ tried: TRIED }).folder, { seconds: 250 });
}, NUMA_VM_TIMEOUT);

test('trial finds a planted gain and a planted loss, and writes the winner', () => {
  const { arms, winner } = JSON.parse(seen.trial.output);
  const [, node, cache] = arms;
  expect(arms.map(({ name }) => name)).toEqual(['linux', 'node', 'cache']);
  expect(winner, seen.trial.output).toBe('node');
  expect(node.gain).toBeGreaterThan(0.3);
  expect(cache.gain + cache.halfWidth, seen.trial.output).toBeLessThan(0);
  expect(seen.best.output).toContain('poolBy: node');
});

test("a trial's plain jobs have every CPU and the default memory policy", () => {
  expect(seen.bindings.output).toBe('0-1 prefer:0\n0-3 prefer:0\n0-7 default\n');
});
