#!/usr/bin/env node
/** It imports nothing beforehand, since Node opens many modules at once and may run out of descriptors. */
await import('./command-line.js').catch((error) => {
  if (error?.code !== 'EMFILE') throw error;
  process.stderr.write('numapool: too many open files; raise the limit with ulimit -n\n');
  process.exitCode = 1;
});
