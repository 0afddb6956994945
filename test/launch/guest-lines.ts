/** Lines for the test programs on the emulated machine. */

/** The guest's /bin/sh is bash. Its own commands spare slow forks, and a read of the pipe `silent` is a sleep. */
export const READ_CPUS =
  'while read -r key value; do [ $key = Cpus_allowed_list: ] && cpus=$value; done </proc/self/status';

export const READ_POLICY = 'read -r _ map </proc/self/numa_maps; [[ $map =~ prefer[^:]*:[0-9-]+|default ]]';

/** Sleeps until `time` hundredths of a second after its own fork, so that a slow start adds nothing. */
export const SLEEP = [
  'read -r -a stat </proc/self/stat; IFS=". " read -r seconds hundredths _ </proc/uptime',
  'left=$((stat[21] + time - 100 * seconds - 10#$hundredths)); ((left > 0)) || exit 0',
  'printf -v left %d.%02d $((left / 100)) $((left % 100)); read -t $left <>silent || true',
];
