/** The README of `apply/`: the commands that put the pools to use with each tool. */

import type { Plan } from '../../core/scenario/plan.js';
import type { PolicySettings } from '../../core/schema/policy.js';
import type { Machine } from '../../core/topology/machine.js';
import { describePools } from '../describe.js';
import { wrapped } from '../text-table.js';
import { threadsOption } from '../tune-report/labels.js';
import { SCRIPT_NAME } from './cgroup-script.js';
import type { Cpuset } from './cpuset.js';
import { jobRules } from './job-rules.js';
import { sliceName } from './slices.js';

export function commandsPage(plan: Plan, cpusets: readonly Cpuset[], hasOwnPolicy: boolean): string {
  const { machine, scenario } = plan;
  const sizes = machine.pools.map(({ size }) => size);
  const blocks = [
    `# Applying ${describePools(sizes)}`,
    text(`numapool has changed nothing on this computer. Choose one of the ways below, and run its commands in
      this folder. The layout comes from a simulation: ../report.html says how sure the gain is, so measure it on
      the machine before you rely on it.`),
    sizes.length === 1 && text('One pool is the whole machine, so no job needs to be confined to it.'),
    !machine.nodeSizes &&
      text(`The scenario has no \`system.topology\`, so these CPU numbers simply count from 0 and may cut across
        cores and nodes. Tune again with \`system.topology: host\` before you use them.`),
    [
      '| Pool | Processors | CPUs | Memory nodes |',
      '| --- | --- | --- | --- |',
      ...cpusets.map(
        ({ cpus, memoryNodes }, pool) => `| ${pool} | ${sizes[pool]} | ${cpus} | ${memoryNodes || 'any'} |`,
      ),
    ].join('\n'),
    '## What is asked of whoever starts the jobs',
    text('The pools alone do not give the gain. The simulated jobs were also placed by these rules.'),
    hasOwnPolicy && text('Your own policy replaced the rules for whichever of `home` and `fork` it defines.'),
    ...jobRules(scenario.policy, sizes).map(text),
    text('`numapool launch` follows the rules for you, for a file with one shell command on each line:'),
    shell(
      `numapool launch jobs.txt --scenario ../tuned.yaml${hasOwnPolicy ? ' --policy POLICY.mjs' : ''} ${threadsOption(plan)}`,
    ),
    text(`With the tools below, you choose the pool and the thread count. systemd, cgroups, numactl and Docker
      confine memory strictly: a job that outgrows its pool's nodes is swapped or killed, even if other nodes have
      room.`),
    ...systemd(),
    ...cgroups(),
    ...numactl(cpusets),
    ...docker(cpusets),
    ...hyperQueue(machine, scenario.policy),
  ];
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}

function text(paragraph: string): string {
  return wrapped(paragraph.replace(/\s+/g, ' ')).join('\n');
}

function shell(...commands: string[]): string {
  return ['```sh', ...commands, '```'].join('\n');
}

/** A command for each pool, with an option for its CPUs and one for its memory. */
function forEachPool(cpusets: readonly Cpuset[], start: string, memoryOption: string, end: string): string {
  return shell(
    ...cpusets.map(
      ({ cpus, memoryNodes }, pool) =>
        `${start}=${cpus}${memoryNodes && ` ${memoryOption}=${memoryNodes}`} ${end}  # pool ${pool}`,
    ),
  );
}

function systemd(): string[] {
  return [
    '## systemd',
    text('The slices need systemd 244 or later and cgroup v2. They last across reboots.'),
    shell(
      'sudo cp numapool-pool*.slice /etc/systemd/system/',
      'sudo systemctl daemon-reload',
      `sudo systemd-run --scope --slice=${sliceName(0)} runuser -u "$USER" -- COMMAND`,
    ),
    text(`\`runuser\` gives the job your own user and groups. To keep a service in a pool, put \`Slice=${sliceName(0)}\` in its \`[Service]\` section. To undo it all,
      remove those lines and then run the following. Stopping a slice ends whatever still runs in it.`),
    shell(
      'sudo systemctl stop numapool.slice',
      'sudo rm /etc/systemd/system/numapool-pool*.slice',
      'sudo systemctl daemon-reload',
    ),
  ];
}

function cgroups(): string[] {
  return [
    '## cgroup v2 without systemd',
    text(`The script makes a cpuset for each pool under /sys/fs/cgroup/numapool. They last until the next reboot.
      Where systemd runs, prefer the slices, since systemd expects to manage the cgroup tree alone. In a
      container, first move its processes to a cgroup of their own, as the script explains.`),
    shell(
      `sudo ./${SCRIPT_NAME} create`,
      `sudo ./${SCRIPT_NAME} run 0 COMMAND  # runs it in pool 0, as root`,
      `sudo ./${SCRIPT_NAME} join 0 $$      # moves this shell, and what it starts later`,
      `sudo ./${SCRIPT_NAME} remove         # once the pools are empty`,
    ),
    text(
      '`remove` ends no process, and leaves the cpuset controller on, since others may have come to use it.',
    ),
  ];
}

function numactl(cpusets: readonly Cpuset[]): string[] {
  return [
    '## numactl',
    text('This needs no root and no set-up.'),
    forEachPool(cpusets, 'numactl --physcpubind', '--membind', '-- COMMAND'),
    text(`For a job that spans pools, join their lists with commas. To let a job fall back on other nodes' memory,
      replace the whole of \`--membind=NODES\` with \`--localalloc\`, which takes no value.`),
  ];
}

function docker(cpusets: readonly Cpuset[]): string[] {
  return [
    '## Docker',
    forEachPool(cpusets, 'docker run --cpuset-cpus', '--cpuset-mems', 'IMAGE'),
    text('For a container that spans pools, join their lists with commas.'),
  ];
}

function hyperQueue({ pools, processorsByPool }: Machine, { spanning }: PolicySettings): string[] {
  let next = 0;
  const groups =
    processorsByPool?.map((processors) => processors.map(({ cpus }) => cpus[0])) ??
    pools.map(({ size }) => Array.from({ length: size }, () => next++));
  const strategy = spanning === 'none' ? 'compact!' : 'compact';
  const threads = Math.min(4, ...groups.map(({ length }) => length));
  return [
    '## HyperQueue',
    text(`With a server running (\`hq server start\`), start one worker whose CPU groups are the pools. Each
      processor is named by its first logical CPU.`),
    shell(
      `hq worker start --cpus='${JSON.stringify(groups)}' &`,
      `hq submit --pin taskset --cpus='${threads} ${strategy}' -- COMMAND`,
    ),
    text(`Write the job's thread count in place of ${threads}. \`compact\` takes as few pools as are possible at the
      moment, and \`compact!\` waits until the job fits in the fewest pools that could ever hold it. HyperQueue binds no
      memory, and makes a job wait where the simulation lets it share processors, so its response times will differ.`),
  ];
}
