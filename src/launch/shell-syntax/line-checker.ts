/** Finds what would make a line do something other than it seems to, and yet perhaps exit with 0. */
import { spawnSync } from 'node:child_process';
import { codeOf, fileProblem, InputError, RunError } from '../../core/support/errors.js';
import type { Warning, WarningCode } from '../../core/support/warning.js';
import { quote } from '../../core/support/words.js';
import { withThreadCount } from '../binding.js';
import { exportedFunction } from '../environment.js';
import { arithmeticIn, maskQuoted, outlineOf } from './mask-quoted.js';
import { setupIn } from './setup-lines.js';

/** Syntax of bash that another shell may take for something else. A plain syntax error fails the job by itself. */
interface Extension {
  /** Its first group is what the line holds. */
  pattern: RegExp;
  /** The pattern is for what `$(( ))` holds. */
  isArithmetic?: boolean;
  /** A command that prints only `ok` in a shell that has the extension. */
  probe(found: string): string;
}

/** Matches the text where a command may begin. */
const asCommand = (text: string): RegExp =>
  new RegExp(
    String.raw`(?:^|[;&|(\`]|(?:^|[ \t;])(?:[{!]|if|then|elif|else|while|until|do)[ \t])[ \t]*${text}`,
    'g',
  );

const probeCommand = (name: string): string => `command -v ${name} >/dev/null && echo ok`;
const probeVariable = (variable: string): string => `:; [ -n "$${variable.replace(/\W/g, '')}" ] && echo ok`;
const BASH_VARIABLES =
  '(?:S?RANDOM|SECONDS|EPOCHSECONDS|EPOCHREALTIME|BASHPID|PIPESTATUS|E?UID|HOSTNAME|(?:OS|HOST|MACH)TYPE)';

const EXTENSIONS: Extension[] = [
  { pattern: /(?<![&>])(&>>?)/g, probe: () => '[ -z "$(echo a &>/dev/null)" ] && echo ok' },
  { pattern: asCommand(String.raw`(\[\[)\s`), probe: () => '[[ a ]] && echo ok' },
  { pattern: asCommand(String.raw`(?<!\$\()(\(\([^();]*\)\))`), probe: () => '((1)) && echo ok' },
  { pattern: asCommand(String.raw`(?:\[|test)\s[^;&|\]]*\s(==)\s`), probe: () => '[ a == a ] && echo ok' },
  { pattern: asCommand(String.raw`(echo[ \t]+(?:-n[ \t]+)?-(?:n?[eE]|en))\s`), probe: () => 'echo -e ok' },
  { pattern: asCommand(String.raw`(\w+\+=)`), probe: () => 'a=o; a+=k; echo $a' },
  {
    pattern: asCommand(
      String.raw`(source|pushd|popd|shopt|declare|typeset|let|mapfile|readarray|disown|time|builtin)(?![^\s;&|)])`,
    ),
    probe: probeCommand,
  },
  {
    pattern: /(?<!\$)(\{(?:-?\w+\.\.-?\w+(?:\.\.-?\d+)?|[^\s{},;&|<>()]*,[^\s{};&|<>()]*)\})/g,
    probe: () => "printf '%s' {o,k}",
  },
  { pattern: /(?<!\$)(\$')/g, probe: () => "echo $'ok'" },
  { pattern: /(?<!\$)(\$\[)/g, probe: () => '[ $[1+1] = 2 ] && echo ok' },
  { pattern: new RegExp(String.raw`(\$\{?${BASH_VARIABLES})\b(?!:?[-=?+])`, 'g'), probe: probeVariable },
  {
    pattern: new RegExp(String.raw`(?<![\w\${])(${BASH_VARIABLES})\b(?!\s*=[^=])`, 'g'),
    isArithmetic: true,
    probe: probeVariable,
  },
  {
    pattern: /(?<![\w)}]\s?)(\+\+|--)\s?[a-z_]/gi,
    isArithmetic: true,
    probe: () => 'a=1; [ $((++a)) = 2 ] && echo ok',
  },
  {
    pattern: /(\$\(\s*<|`\s*<)\s*(?:[^\s;&|<()`]|\([^()]*\))+\s*[)`]/g,
    probe: () => 'echo ok | { echo "$(</dev/stdin)"; }',
  },
  { pattern: asCommand(String.raw`(\w+\[\w+\]=)`), probe: () => 'a[1]=ok && echo ok' },
  { pattern: asCommand(String.raw`(printf[ \t]+-v)\s`), probe: () => 'printf -v a ok && echo $a' },
  {
    pattern: asCommand(String.raw`(read[ \t]+(?:-r[ \t]+)?-r?[adnNstu])`),
    probe: () => 'echo ok | { read -t 9 a; echo $a; }',
  },
  { pattern: asCommand(String.raw`(wait[ \t]+-n)\b`), probe: () => ': & wait -n; [ $? != 2 ] && echo ok' },
];

/** What comes with text that is copied from a page or a terminal. */
const STRAY_CHARACTERS = [
  { pattern: /[\u00a0\u2007\u202f]/, name: 'a non-breaking space, which does not separate words' },
  { pattern: /[\u2000-\u2006\u2008-\u200b\u2060\u3000\ufeff]/, name: 'an unusual or invisible space' },
  { pattern: /(?=\p{Cc})[^\t]/u, name: 'a colour code or another control character' },
  {
    pattern: /\s[\u2013\u2014\u2212]-?\w|[\s=][\u2018\u201c]/,
    name: 'a typographic dash or quote',
    isCode: true,
  },
];
const MOST_WARNINGS = 10;
const READS_COMMANDS = asCommand(String.raw`(?:\.|source|eval)\s`);

export class LineChecker {
  private readonly answers = new Map<string, boolean>();
  private readonly warnings = new Map<WarningCode, number>();
  private readonly functionCalls = Object.keys(process.env)
    .flatMap((variable) => exportedFunction(variable) ?? [])
    .filter((name) => /^[\w-]+$/.test(name))
    .map((name) => ({ name, pattern: asCommand(String.raw`${name}(?![^\s;&|)])`) }));

  constructor(
    private readonly shell: string,
    private readonly warn: (warning: Warning) => void,
  ) {
    const { error, status } = spawnSync(shell, ['-c', ''], { stdio: 'ignore' });
    if (error && codeOf(error) === 'EMFILE') throw error;
    if (error || status !== 0) {
      const cause = error ? fileProblem(error) : 'it does not take a command after -c';
      throw new InputError(`the shell ${quote(shell)} cannot be run: ${cause}`);
    }
  }

  /** Throws if the line would not do what it seems to. `place` is its file and line. */
  check(command: string, place: string): void {
    const code = maskQuoted(withThreadCount(command, 1));
    const outline = outlineOf(code);
    const setup = setupIn(outline);
    if (setup === 'only') {
      throw new InputError(
        `${place}: ${quote(command)} would change only its own shell, since each line is a separate job; ` +
          'run it before the launch, or put it at the start of each line that needs it, followed by &&',
      );
    }
    const problem = this.problemWithSyntax(code, outline) ?? this.problemWithFunctions(code);
    if (problem && this.isPosix) throw new InputError(`${place}: ${problem}`);
    if (setup === 'last') {
      this.warnOf(
        'setup-line',
        `${place}: each line is a separate job, so what ${quote(command)} sets up reaches no other line`,
      );
    }
    const stray = STRAY_CHARACTERS.find(({ pattern, isCode }) => pattern.test(isCode ? code : command));
    if (stray) this.warnOf('stray-character', `${place}: the line holds ${stray.name}`);
  }

  private problemWithSyntax(code: string, outline: string): string | undefined {
    if (/(?<!<)<<-?\s*[a-z_'"]/i.test(outline.replace(/\$\[[^[\]]*\]/g, ''))) {
      return 'a here-document needs the lines after it, but each line is a separate job; put the command in a script';
    }
    const arithmetic = arithmeticIn(code);
    for (const { pattern, isArithmetic, probe } of EXTENSIONS) {
      for (const [, found] of (isArithmetic ? arithmetic : code).matchAll(pattern)) {
        if (this.passes(probe(found)) || isAssigned(found, code)) continue;
        return `${this.shell} would misread ${quote(found)}, and might not fail; add --shell bash, or rewrite the line`;
      }
    }
    return undefined;
  }

  /** A line that reads a file of commands may get the function from there. */
  private problemWithFunctions(code: string): string | undefined {
    const called = this.functionCalls.find(
      ({ name, pattern }) => code.match(pattern) && !this.passes(probeCommand(name)),
    );
    if (!called || code.match(READS_COMMANDS)) return undefined;
    return `${this.shell} does not get the exported function ${quote(called.name)}, and might not fail; add --shell bash`;
  }

  private warnOf(code: WarningCode, message: string): void {
    const count = (this.warnings.get(code) ?? 0) + 1;
    this.warnings.set(code, count);
    if (count < MOST_WARNINGS) this.warn({ code, message });
    if (count === MOST_WARNINGS) this.warn({ code, message: `${message}; no more such lines will be named` });
  }

  /** The probes mean nothing to another kind of shell, such as fish. */
  private get isPosix(): boolean {
    return this.passes('a=1; case $((a + 1)) in 2) echo ok ;; esac');
  }

  private passes(probe: string): boolean {
    if (!this.answers.has(probe)) {
      const { error, stdout } = spawnSync(this.shell, ['-c', probe], {
        encoding: 'utf8',
        stdio: ['ignore', 'pipe', 'ignore'],
      });
      // A shell that could not be asked must not pass for one that reads every line.
      if (error) throw new RunError(`the shell ${quote(this.shell)} cannot be run: ${fileProblem(error)}`);
      // A start-up file may print something first.
      this.answers.set(probe, /(^|\n)ok\n?$/.test(stdout));
    }
    return this.answers.get(probe) as boolean;
  }
}

/** A line may have a variable of its own that is named like one of bash's. */
function isAssigned(found: string, code: string): boolean {
  const name = /^(?:\$\{?)?([A-Z]+)$/.exec(found)?.[1];
  return name !== undefined && new RegExp(String.raw`\b(${name}=|(for|read)\s+(-r\s+)?${name}\b)`).test(code);
}
