import { describe, expect, test } from 'vitest';
import { LineChecker } from '../../dist/src/launch/shell-syntax/line-checker.js';
import { DASH, needs } from '../helpers/needs.js';

needs(DASH);

const checkers = {};
function check(shell, line) {
  checkers[shell] ??= new LineChecker(shell, expect.unreachable);
  checkers[shell].check(line, 'jobs:7');
}

test.each([
  ['./solver &> 1.out', '&>'],
  ['./solver&>>1.out', '&>>'],
  ['echo "$(make &>log)"', '&>'],
  ["echo it\\'s a#b &>log", '&>'],
  ['if [[ -f x ]]; then make; fi', '[['],
  ['((n > 3)) && make', '((n > 3))'],
  ['[ "$a" == b ] || make', '=='],
  ['echo -e "a\\tb" >x', 'echo -e'],
  ['flags+=" -O2"; make', 'flags+='],
  ['source env/bin/activate; python run.py', 'source'],
  ['for n in {1..5}; do ./solver $n; done', '{1..5}'],
  ['cp x{,.old}', '{,.old}'],
  ["sort -t $'\\t' x", "$'"],
  ['./solver $[1+2]', '$['],
  ['./solver --seed "$RANDOM"', '$RANDOM'],
])('%s is refused under dash, and not under bash', (line, found) => {
  expect(() => check('dash', line)).toThrow(`jobs:7: dash would misread "${found}"`);
  expect(() => check('bash', line)).not.toThrow();
});

test.each([
  'make >log 2>&1 & wait',
  'make &&>done',
  'make # or make &>log',
  `bash -c 'make &>log; echo {1..3} $RANDOM'`,
  'bash -c "make &>log; [[ a ]]; echo \\$RANDOM"',
  'echo \\&>x "$(echo "a&>b")" \'$\' "cost $\'s"',
  `awk '{ print $1,$2 }' x | grep "[[:digit:]]" | tr -d [[:space:]]`,
  'echo $((1 + (2))) $(((3))) {threads} {}; find . -exec cp {} source \\;',
  '((cd a && make) || exit); { make; echo a,b; }',
  'source=a; ./source let declare; grep -e x; pip install a==1',
  'SECONDS=5; sleep $SECONDS; echo $RANDOM_SEED',
])('%s is left to dash', (line) => expect(() => check('dash', line)).not.toThrow());

describe('stray characters', () => {
  function warningsFor(...lines) {
    const messages = [];
    const checker = new LineChecker('dash', ({ message }) => messages.push(message));
    for (const line of lines) checker.check(line, 'jobs:7');
    return messages;
  }

  test.each([
    ['make\u00a0all', 'a non-breaking space'],
    ['gzip \x1b[01;32mfile\x1b[0m', 'a colour code'],
    ['make\u200b all', 'an unusual or invisible space'],
    ['make \u2013j4', 'a typographic dash'],
  ])('%j gets a warning', (line, name) => {
    expect(warningsFor(line)).toEqual([expect.stringContaining(`jobs:7: the line holds ${name}`)]);
  });

  test('are not tabs, accents or quoted prose', () => {
    expect(warningsFor('echo\té "so \u201cto\u201d say"')).toEqual([]);
  });

  test('are named for ten lines at most', () => {
    expect(warningsFor(...Array(50).fill('a\u00a0b'))).toHaveLength(10);
  });
});
