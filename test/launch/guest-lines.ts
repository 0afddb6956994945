/** Lines for the test programs on the emulated machine. */

/** The guest's /bin/sh is bash. Its own commands spare slow forks. */
export const READ_CPUS =
  'while read -r key value; do [ $key = Cpus_allowed_list: ] && cpus=$value; done </proc/self/status';

export const READ_POLICY = 'read -r _ map </proc/self/numa_maps; [[ $map =~ prefer[^:]*:[0-9-]+|default ]]';
