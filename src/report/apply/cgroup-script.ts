import type { Cpuset } from './cpuset.js';

export const SCRIPT_NAME = 'cpusets.sh';

/** A POSIX shell script that makes, enters and removes a cgroup v2 cpuset for each pool. */
export function cgroupScript(cpusets: readonly Cpuset[]): string {
  const pools = cpusets.map(({ cpus, memoryNodes }, pool) => `  add_pool ${pool} '${cpus}' '${memoryNodes}'`);
  return `#!/bin/sh
# Makes and removes a cgroup v2 cpuset for each pool. Written by numapool tune.
set -eu

# Each line has a pool's number, its CPUs and its memory nodes.
add_pools() {
${pools.join('\n')}
}

root=\${CGROUP_ROOT:-/sys/fs/cgroup}
top=$root/numapool

usage() {
  cat <<USAGE
Usage, as root:
  $0 create               makes the cpusets in $top
  $0 run POOL COMMAND...  runs a command in a pool
  $0 join POOL PID        moves a running process to a pool
  $0 remove               removes the cpusets, once they are empty
Set CGROUP_ROOT if cgroup v2 is not mounted at /sys/fs/cgroup.
USAGE
}

fail() {
  printf '%s: %s\\n' "$0" "$1" >&2
  exit 1
}

# Linux quietly leaves out CPUs and nodes that are offline or withheld, so the result is read back.
set_list() {
  { echo "$3" >"$top/pool$1/$2"; } 2>/dev/null && [ "$(cat "$top/pool$1/$2.effective")" = "$3" ] ||
    fail "pool $1 cannot have $2 $3. Was the layout made for this machine?"
}

add_pool() {
  mkdir "$top/pool$1"
  set_list "$1" cpuset.cpus "$2"
  [ -z "$3" ] || set_list "$1" cpuset.mems "$3"
}

# Only the machine's true root, which has no type, may hold processes beside cpusets. Any other cgroup would turn
# "domain threaded", and no process could enter its children.
check_root() {
  [ -e "$root/cgroup.type" ] || return 0
  kind=$(cat "$root/cgroup.type")
  [ "$kind" = domain ] || fail "$root is of the type \\"$kind\\", so it cannot hold pools. Nothing was changed."
  [ -z "$(cat "$root/cgroup.procs")" ] ||
    fail "$root holds processes, as in a container, so it cannot hold pools. Nothing was changed.
Move the processes to a cgroup of their own, and then try again:
  mkdir -p '$root/init'
  for pid in \\$(cat '$root/cgroup.procs'); do echo \\$pid >'$root/init/cgroup.procs'; done 2>/dev/null"
}

create() {
  grep -qsw cpuset "$root/cgroup.controllers" || fail "$root is not cgroup v2 with the cpuset controller."
  [ -w "$root/cgroup.subtree_control" ] || fail "cannot write to $root. Run this as root."
  check_root
  remove
  # A failure leaves no half-made layout, and the controller as it was.
  if grep -qw cpuset "$root/cgroup.subtree_control"; then
    trap remove EXIT
  else
    trap 'remove; echo -cpuset >"$root/cgroup.subtree_control"' EXIT
  fi
  echo +cpuset >"$root/cgroup.subtree_control"
  mkdir "$top"
  echo +cpuset >"$top/cgroup.subtree_control"
  add_pools
  trap - EXIT
}

join_pool() {
  [ -d "$top/pool$1" ] || fail "there is no pool $1. Has \\"create\\" been run?"
  { echo "$2" >"$top/pool$1/cgroup.procs"; } 2>/dev/null ||
    fail "cannot move process $2 to pool $1. It must exist, and you must be root."
}

remove() {
  [ -d "$top" ] || return 0
  if grep -qs 'populated 1' "$top/cgroup.events"; then
    fail "the pools still hold processes. $top/pool*/cgroup.procs lists them."
  fi
  for pool in "$top"/pool*; do
    [ ! -d "$pool" ] || rmdir "$pool"
  done
  rmdir "$top"
}

case "\${1-}:$#" in
  create:1) create ;;
  remove:1) remove ;;
  join:3) join_pool "$2" "$3" ;;
  run:[12]) usage >&2; exit 2 ;;
  run:*) join_pool "$2" $$; shift 2; exec "$@" ;;
  --help:1) usage ;;
  *) usage >&2; exit 2 ;;
esac
`;
}
