import { describe, expect, test } from 'vitest';
import { LineChecker } from '../../dist/src/launch/shell-syntax/line-checker.js';
import { DASH, needs } from '../helpers/needs.js';

needs(DASH);

const checkers = {};
function check(shell, line) {
  checkers[shell] ??= new LineChecker(shell, expect.unreachable);
  checkers[shell].check(line, 'jobs:7');
}

function warningsFor(...lines) {
  const messages = [];
  const checker = new LineChecker('dash', ({ message }) => messages.push(message));
  for (const line of lines) checker.check(line, 'jobs:7');
  return messages;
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
  ['./solver --seed $((RANDOM % 10))', 'RANDOM'],
  ['echo "took $(( (1 + 2) * SECONDS ))"', 'SECONDS'],
  ['n=1; ./solver $((++n))', '++'],
  ['./solver $(<seed.txt)', '$(<'],
  ['./solver "$(<"$(dirname x)/a b" )"', '$(<'],
  ['./solver `<seed.txt`', '`<'],
  ['echo {a..e..2}', '{a..e..2}'],
  ['./solver {1..{threads}}', '{1..1}'],
  ['echo -n -e "a" >x', 'echo -n -e'],
  ['a[0]=1; make', 'a[0]='],
  ['printf -v n %03d 7; ./solver $n', 'printf -v'],
  ['read -ra words <x; make', 'read -ra'],
  ['a & b & wait -n; c', 'wait -n'],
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
  'SECONDS=5; echo $((SECONDS + MY_UID + RANDOM_SEED)) $((a--b)) $((1 << n)) RANDOM ++a; ./a --b',
  'echo $(<x sort) $(sort <x) "<<EOF"; read -r a <x',
])('%s is left to dash', (line) => expect(() => check('dash', line)).not.toThrow());

describe('a line that sets up its shell', () => {
  test.each([
    'cd "case 1" # first',
    'cd "$(dirname "$0")" || exit 1',
    'cd a || { echo no; exit 1; }',
    'set -e; cd a && export A=1 B="x y"',
    'export PATH=$(pwd)/bin:$PATH',
    "A=1 B='x y';",
    'files=(a b)',
    'unset A',
    'ulimit -s unlimited',
    'umask 027',
    'module load gcc 2>/dev/null',
    'conda activate work',
    '. env/bin/activate',
    'exec >log 2>&1',
    "trap 'rm x' EXIT",
    'solve() { ./solver "$@"; }',
    'function solve {',
  ])('is refused: %s', (line) => {
    expect(() => check('bash', line)).toThrow(/^jobs:7: .* would change only its own shell/);
  });

  test.each([
    'set -euo pipefail',
    '. ./env.sh',
    'mkdir -p out && cd out',
    'A=$(date)',
    'if [ -d a ]; then cd a; fi',
  ])('gets a warning if it may do more, or be harmless: %s', (line) =>
    expect(warningsFor(line)).toEqual([expect.stringContaining('reaches no other line')]),
  );

  test.each([
    'cd a && make',
    'cd a; make; cd ..',
    'cd a; . ./run.sh',
    '. ./run.sh 3',
    '(cd a; make)',
    'A=1 B="x y" make',
    'A=$(date +%s) make',
    'exec ./solver >log',
    'cdo sinfo x',
    'make || exit',
    'ulimit -n',
    'export -p',
    'module list',
    'f() { make; }; f',
    'echo "a; cd b"',
  ])('is not seen in %s', (line) => expect(warningsFor(line)).toEqual([]));
});

test('a here-document is refused, since its text would run as jobs', () => {
  expect(() => check('bash', "cat >input <<'END'")).toThrow(
    'jobs:7: a here-document needs the lines after it',
  );
  expect(() => check('bash', 'cat <<<text')).not.toThrow();
});

describe('stray characters', () => {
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
