/**
 * Lets a test program take many minutes without waiting for them, so that a busy host's delays hardly count.
 * The command reads the real clock, plus the seconds that its programs have written to the file `skipped`.
 */

/** For the folder in which the command runs. */
export const CLOCK_FILES = {
  skipped: '',
  'clock.cjs': [
    "const { readFileSync } = require('node:fs');",
    'const realNow = performance.now.bind(performance);',
    "const skipped = () => readFileSync('skipped', 'utf8').split('\\n').map(Number);",
    'performance.now = () => skipped().reduce((now, seconds) => now + 1000 * seconds, realNow());',
  ],
};

/** Goes before the command. */
export const WITH_CLOCK = 'NODE_OPTIONS=--require=./clock.cjs';

/** The program's line that takes `$seconds`. */
export const TAKE_SECONDS = 'echo $seconds >>skipped';
