/** What this process's control groups, of version 1 or 2, allow it and its children. */
import { dirname, join, relative } from 'node:path';
import { contentOf } from '../../shell/host.js';

export class Cgroup {
  private readonly cpuFolders: string[];
  private readonly memoryFolders: string[];

  /** `root` is the folder that holds `sys` and `proc`. */
  constructor(private readonly root = '/') {
    this.cpuFolders = foldersOf('cpu', root);
    this.memoryFolders = foldersOf('memory', root);
  }

  /** CPUs' worth of time. Infinity if there is no quota. */
  get cpuQuota(): number {
    return leastLimit(
      this.cpuFolders.map((folder) => {
        const read = (name: string): string | undefined => contentOf(join(folder, name));
        const [quota, period] = read('cpu.max')?.split(' ') ?? [
          read('cpu.cfs_quota_us'),
          read('cpu.cfs_period_us'),
        ];
        return Number(quota) / Number(period);
      }),
    );
  }

  /** The threads that can all run within the quota. */
  get mostThreads(): number {
    return Math.max(1, Math.floor(this.cpuQuota));
  }

  /** Bytes. Infinity if there is no limit. */
  get memoryLimit(): number {
    const names = ['memory.max', 'memory.high', 'memory.limit_in_bytes'];
    return leastLimit(
      this.memoryFolders.flatMap((folder) => names.map((name) => Number(contentOf(join(folder, name))))),
    );
  }

  /** The file that counts kills for want of memory in the nearest group, or else in the whole system. */
  get oomCounterFile(): string {
    const files = this.memoryFolders.flatMap((folder) =>
      ['memory.events', 'memory.oom_control'].map((name) => join(folder, name)),
    );
    return files.find((file) => contentOf(file)?.includes('oom_kill ')) ?? join(this.root, 'proc/vmstat');
  }
}

/** No limit is written as `max` or -1. */
function leastLimit(limits: number[]): number {
  return Math.min(...limits.filter((limit) => limit > 0));
}

/** The folder of the process's own group, and then each above it that is mounted, since all their limits hold. */
function foldersOf(controller: string, root: string): string[] {
  const linesOf = (name: string): string[] => contentOf(join(root, 'proc/self', name))?.split('\n') ?? [];
  const groups = linesOf('cgroup').map((line) => /^\d+:([^:]*):(.*)/.exec(line)?.slice(1) ?? []);
  const inVersion1 = groups.find(([controllers]) => controllers?.split(',').includes(controller));
  const [, group] = inVersion1 ?? groups.find(([controllers]) => controllers === '') ?? [];
  if (group === undefined) return [];

  for (const line of linesOf('mountinfo')) {
    // The fields of proc_pid_mountinfo(5). A container may have only its own part of the tree mounted.
    const [mount, fileSystem = ''] = line.split(' - ');
    const [type, , options] = fileSystem.split(' ');
    if (inVersion1 ? type !== 'cgroup' || !options.split(',').includes(controller) : type !== 'cgroup2')
      continue;
    const [top, mountPoint] = mount.split(' ').slice(3, 5).map(withoutEscapes);
    let path = relative(top, group) || '.';
    if (path.startsWith('..')) continue;
    const folders = [path];
    while (path !== '.') {
      path = dirname(path);
      folders.push(path);
    }
    return folders.map((folder) => join(root, mountPoint, folder));
  }
  return [];
}

function withoutEscapes(field: string): string {
  return field.replace(/\\([0-7]{3})/g, (_, octal) => String.fromCharCode(Number.parseInt(octal, 8)));
}
