import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { applyFiles } from '../../../dist/src/report/apply/apply-files.js';
import { planOfData } from '../../../dist/src/shell/scenarios.js';
import { start } from '../../helpers/cli.js';
import { NUMA_VM, needs, SYSTEMD_ANALYZE } from '../../helpers/needs.js';
import { NUMA_VM_TIMEOUT, onNumaVm } from '../../helpers/numa-vm.js';
import { scratchFolders } from '../../helpers/scratch-files.js';
import { SMALL_SITE, TWO_SOCKETS } from '../../study/tune/scenarios.js';

const newFolder = scratchFolders();
const CACHE_POOLS = { topology: TWO_SOCKETS, poolBy: 'cache' };

async function save(system, folder = newFolder()) {
  const files = applyFiles(await planOfData({ ...SMALL_SITE, system }));
  mkdirSync(folder, { recursive: true });
  for (const [name, text] of Object.entries(files))
    writeFileSync(join(folder, name), text, { mode: name.endsWith('.sh') ? 0o755 : 0o644 });
  return folder;
}

describe('systemd', () => {
  needs(SYSTEMD_ANALYZE);
  const verify = (folder) => {
    const slices = readdirSync(folder).filter((name) => name.endsWith('.slice'));
    return start('systemd-analyze', ['verify', ...slices.map((name) => join(folder, name))]).done;
  };

  test('accepts the slices without a remark, and would remark on a bad one', async () => {
    const folder = await save(CACHE_POOLS);
    expect(await verify(folder)).toMatchObject({ code: 0, stderr: '' });
    writeFileSync(join(folder, 'numapool-pool0.slice'), '[Slice]\nAllowedCPUs=some\n');
    expect((await verify(folder)).stderr).toContain('numapool-pool0.slice:2');
  });
});

test('the script refuses a folder that is not cgroup v2, and leaves it alone', async () => {
  const [folder, root] = [await save(CACHE_POOLS), newFolder()];
  const { code, stderr } = await start('sh', [join(folder, 'cpusets.sh'), 'create'], {
    env: { CGROUP_ROOT: root },
  }).done;
  expect([code, readdirSync(root)]).toEqual([1, []]);
  expect(stderr).toContain('is not cgroup v2');
});

describe('on an emulated NUMA machine', () => {
  needs(NUMA_VM);
  const SHOW = "grep _allowed_list /proc/self/status | tr -d '\\t'";
  const LEFT = 'ls -d /sys/fs/cgroup/*/ 2>/dev/null';
  let seen;

  beforeAll(async () => {
    if (!NUMA_VM.isMet) return;
    const folder = await save(CACHE_POOLS);
    await save({ processors: 12, poolSize: 6 }, join(folder, 'larger'));
    seen = await onNumaVm(
      {
        early: './cpusets.sh run 0 true',
        create: './cpusets.sh create && busybox sh cpusets.sh create',
        run: `./cpusets.sh run 2 sh -c "${SHOW}; exit 7"`,
        escape: './cpusets.sh run 2 taskset -c 0 true',
        join: `./cpusets.sh join 1 $$ && ${SHOW} && ./cpusets.sh remove`,
        remove: `./cpusets.sh remove && ./cpusets.sh remove && ! ${LEFT}`,
        larger: `larger/cpusets.sh create; ${LEFT}`,
        numactl: `$(sed -n 's/^\\(numactl .* --\\) COMMAND.*pool 3$/\\1/p' README.md) numactl --show`,
        local: `$(sed -n 's/^\\(numactl .*\\)--membind=.*pool 3$/\\1/p' README.md) --localalloc -- numactl --show`,
        container: `export CGROUP_ROOT=/sys/fs/cgroup/box; mkdir $CGROUP_ROOT; echo $$ >$CGROUP_ROOT/cgroup.procs
          ./cpusets.sh create 2>said; head -n 1 said; cat $CGROUP_ROOT/cgroup.type
          tail -n 2 said >advice; . ./advice; ./cpusets.sh create && ./cpusets.sh run 0 echo entered`,
      },
      folder,
    );
  }, NUMA_VM_TIMEOUT);

  test('the script confines a command to its pool, and gives back its exit status', () => {
    expect(seen.create).toEqual({ code: 0, output: '' });
    expect(seen.run).toEqual({ code: 7, output: 'Cpus_allowed_list:4-5\nMems_allowed_list:1\n' });
    expect(seen.escape.output).toMatch(/affinity/);
  });

  test('the script moves a running process, and keeps the pools while they hold one', () => {
    expect(seen.join.output).toMatch(/^Cpus_allowed_list:2-3\nMems_allowed_list:0\n.*still hold processes/);
  });

  test('the script removes what it made', () => {
    expect(seen.remove).toEqual({ code: 0, output: '' });
  });

  test('the script says why it cannot go on, and leaves nothing half made', () => {
    expect(seen.early.output).toContain('there is no pool 0');
    expect(seen.larger.output).toMatch(/^[^\n]*pool 1 cannot have cpuset.cpus 6-11[^\n]*\n$/);
  });

  test('in a container the script changes nothing, and its advice works', () => {
    expect(seen.container.output).toMatch(/holds processes.*\ndomain\nentered\n$/);
  });

  test("the page's numactl command binds CPUs and memory", () => {
    expect(seen.numactl.output).toMatch(/physcpubind: 6 7 \n.*membind: 1 \n/s);
    expect(seen.local.output).toMatch(/policy: local.*physcpubind: 6 7 \n/s);
  });
});
