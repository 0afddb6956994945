import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { hostname, tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { start } from '../../helpers/cli.js';
import { findProgram } from '../../helpers/needs.js';
import { until } from '../sweep/sweeps.js';

export const MAX_ARRAY_SIZE = 3;

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

function configuration(folder, [controllerPort, nodePort]) {
  const host = hostname().split('.')[0];
  const { username } = userInfo();
  return `ClusterName=test
SlurmctldHost=${host}(127.0.0.1)
SlurmctldPort=${controllerPort}
SlurmdPort=${nodePort}
SlurmUser=${username}
SlurmdUser=${username}
AuthType=auth/munge
AuthInfo=socket=${folder}/munge.socket
StateSaveLocation=${folder}/state
SlurmdSpoolDir=${folder}/spool
SlurmctldPidFile=${folder}/slurmctld.pid
SlurmdPidFile=${folder}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_min_interval=0,sched_interval=1
MaxArraySize=${MAX_ARRAY_SIZE}
NodeName=${host} NodeAddr=127.0.0.1 CPUs=${MAX_ARRAY_SIZE}
PartitionName=main Nodes=${host} Default=YES State=UP
`;
}

/** A real Slurm on loopback, with its own munge key, ports and folders. */
export async function startSlurm() {
  const folder = mkdtempSync(join(tmpdir(), 'numapool-slurm-'));
  // Without SLURM_CONF, Slurm's programs look for a controller through DNS.
  const env = { SLURM_CONF: join(folder, 'slurm.conf') };
  writeFileSync(env.SLURM_CONF, configuration(folder, await freePorts(2)));
  writeFileSync(join(folder, 'munge.key'), randomBytes(128), { mode: 0o600 });
  for (const name of ['state', 'spool']) mkdirSync(join(folder, name));

  const daemons = [];
  const launch = (name, args) => daemons.unshift(start(findProgram(name), args, { env }));
  const ask = async (name, ...args) => (await start(findProgram(name), args, { env }).done).stdout.trim();
  const queue = () => ask('squeue', '--noheader');
  const stopDaemons = async () => {
    for (const { child, done } of daemons) {
      child.kill();
      await done;
    }
    rmSync(folder, { recursive: true, force: true });
  };

  try {
    const files = { socket: 'socket', 'key-file': 'key', 'pid-file': 'pid', 'seed-file': 'seed' };
    const paths = Object.entries(files).map(([option, ending]) => `--${option}=${folder}/munge.${ending}`);
    launch('munged', ['--foreground', '--force', ...paths]);
    await until(() => existsSync(join(folder, 'munge.socket')));
    launch('slurmctld', ['-D']);
    launch('slurmd', ['-D']);
    await until(async () => {
      if (daemons.some(({ child }) => child.exitCode !== null)) throw new Error('A daemon has ended');
      return (await ask('sinfo', '--noheader', '--format=%t')) === 'idle';
    });
  } catch (error) {
    await stopDaemons();
    throw new Error(`Slurm did not start:\n${daemons.map(({ output }) => output.stderr).join('\n')}`, {
      cause: error,
    });
  }

  const stop = async () => {
    await ask('scancel', '--partition=main');
    await until(async () => (await queue()) === '').finally(stopDaemons);
  };
  return { env, ask, queue, stop };
}
