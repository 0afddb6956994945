/** The variables that a job inherits from the launcher. */
import { spawnSync } from 'node:child_process';
import { codeOf } from '../core/support/errors.js';
import { shellWord } from '../core/support/shell-word.js';
import { allOf, printable } from '../core/support/words.js';

const ENV_PATH = '/usr/bin/env';
const MOST_NAMES_SHOWN = 4;
const EMPTY = /^$/;

/**
 * With these, each job pins its threads as if it were alone: all to the pool's first CPUs, or outside the pool.
 * Each is given with the values that pin nothing.
 */
const PINNING_VARIABLES: Record<string, RegExp> = {
  OMP_PROC_BIND: /^(false)?$/,
  OMP_PLACES: EMPTY,
  GOMP_CPU_AFFINITY: EMPTY,
  KMP_AFFINITY: /^((none|disabled|respect|(no)?(verbose|warnings)|granularity=\w+)(,|$))*$/,
  KMP_HW_SUBSET: EMPTY,
  KMP_PLACE_THREADS: EMPTY,
  JULIA_EXCLUSIVE: /^0?$/,
};

export function jobEnvironment(note: (text: string) => void): NodeJS.ProcessEnv {
  const cleared = Object.keys(PINNING_VARIABLES).filter(
    (name) => !PINNING_VARIABLES[name].test((process.env[name] ?? '').replace(/\s/g, '').toLowerCase()),
  );
  if (cleared.length > 0) {
    note(
      `jobs do not inherit ${allOf(cleared)}, which would pin them to the same CPUs; a command may set its own`,
    );
  }
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !cleared.includes(name)));
}

/** The function that bash exports under this variable's name, if it is one. */
export function exportedFunction(variable: string): string | undefined {
  return /^BASH_FUNC_(.+)(%%|\(\))$/.exec(variable)?.[1];
}

/** Some shells, such as dash, do not hand on a variable whose name they could not use themselves. */
function variablesLostBy(shell: string, environment: NodeJS.ProcessEnv): string[] {
  const unusual = Object.keys(environment).filter((name) => !/^[a-z_]\w*$/i.test(name));
  if (unusual.length === 0) return [];
  const { error, status, stdout } = spawnSync(shell, ['-c', `printf '\\0'; ${ENV_PATH} -0`], {
    env: environment,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'ignore'],
    maxBuffer: Infinity,
  });
  if (codeOf(error) === 'EMFILE') throw error;
  return status === 0 ? unusual.filter((name) => !stdout.includes(`\0${name}=`)) : [];
}

export function noteOnLostVariables(
  shell: string,
  environment: NodeJS.ProcessEnv,
  note: (text: string) => void,
): void {
  const names = variablesLostBy(shell, environment)
    .map((name) => printable(exportedFunction(name) ?? name))
    .sort();
  if (names.length === 0) return;
  if (names.length > MOST_NAMES_SHOWN + 1) names.push(`${names.splice(MOST_NAMES_SHOWN).length} others`);
  note(
    `${shell} drops exported functions and variables with unusual names, so jobs do not get ${allOf(names)}; ` +
      'if they need to, add --shell bash',
  );
}

/**
 * Takes a whole environment through a shell that would lose part of it. The shell gets those variables under plain
 * names, and `prefix`, put before a command, restores them. It holds no values, which `ps` would show to any user.
 */
export function carriedThrough(
  shell: string,
  whole: NodeJS.ProcessEnv,
): { environment: NodeJS.ProcessEnv; prefix: string } {
  const carriers = variablesLostBy(shell, whole).map((name, index) => [
    `NUMAPOOL_CARRIED_${index}`,
    `${name}=${whole[name]}`,
  ]);
  const words = [
    ...carriers.map(([carrier]) => `-u ${carrier}`),
    '--',
    ...carriers.map(([carrier]) => `\${${carrier}}`),
  ];
  return {
    environment: { ...whole, ...Object.fromEntries(carriers) },
    prefix: carriers.length === 0 ? '' : `${ENV_PATH} -S ${shellWord(words.join(' '))} `,
  };
}
