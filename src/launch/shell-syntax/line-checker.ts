/** Finds what would make a line do something other than it seems to, and yet perhaps exit with 0. */
import { spawnSync } from 'node:child_process';
import { codeOf, fileProblem, InputError, RunError } from '../../core/support/errors.js';
import type { Warning } from '../../core/support/warning.js';
import { quote } from '../../core/support/words.js';
import { maskQuoted } from './mask-quoted.js';

/** Syntax of bash that another shell may take for something else. A plain syntax error fails the job by itself. */
interface Extension {
  /** Its first group is what the line holds. */
  pattern: RegExp;
  /** A command that prints only `ok` in a shell that has the extension. */
  probe(found: string): string;
}

/** Matches the text where a command may begin. */
const asCommand = (text: string): RegExp =>
  new RegExp(
    String.raw`(?:^|[;&|(\`]|(?:^|[ \t;])(?:[{!]|if|then|elif|else|while|until|do)[ \t])[ \t]*${text}`,
    'g',
  );

const EXTENSIONS: Extension[] = [
  { pattern: /(?<![&>])(&>>?)/g, probe: () => '[ -z "$(echo a &>/dev/null)" ] && echo ok' },
  { pattern: asCommand(String.raw`(\[\[)\s`), probe: () => '[[ a ]] && echo ok' },
  { pattern: asCommand(String.raw`(?<!\$\()(\(\([^();]*\)\))`), probe: () => '((1)) && echo ok' },
  { pattern: asCommand(String.raw`(?:\[|test)\s[^;&|\]]*\s(==)\s`), probe: () => '[ a == a ] && echo ok' },
  { pattern: asCommand(String.raw`(echo[ \t]+-(?:n?[eE]|en))\s`), probe: () => 'echo -e ok' },
  { pattern: asCommand(String.raw`(\w+\+=)`), probe: () => 'a=o; a+=k; echo $a' },
  {
    pattern: asCommand(
      String.raw`(source|pushd|popd|shopt|declare|typeset|let|mapfile|readarray|disown)(?![^\s;&|)])`,
    ),
    probe: (name) => `command -v ${name} >/dev/null && echo ok`,
  },
  {
    pattern: /(?<!\$)(\{(?:\w+\.\.\w+|-?\d+\.\.-?\d+(?:\.\.-?\d+)?|[^\s{},;&|<>()]*,[^\s{};&|<>()]*)\})/g,
    probe: () => "printf '%s' {o,k}",
  },
  { pattern: /(?<!\$)(\$')/g, probe: () => "echo $'ok'" },
  { pattern: /(?<!\$)(\$\[)/g, probe: () => '[ $[1+1] = 2 ] && echo ok' },
  {
    pattern:
      /(\$\{?(?:S?RANDOM|SECONDS|EPOCHSECONDS|EPOCHREALTIME|BASHPID|PIPESTATUS|E?UID|HOSTNAME|OSTYPE))\b(?!:?[-=?+])/g,
    probe: (variable) => `:; [ -n "$${variable.replace(/\W/g, '')}" ] && echo ok`,
  },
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

export class LineChecker {
  private readonly answers = new Map<string, boolean>();
  private warnings = 0;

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

  /** Throws if the shell would misread the command. `place` is its file and line. */
  check(command: string, place: string): void {
    const code = maskQuoted(command);
    for (const { pattern, probe } of EXTENSIONS) {
      for (const [, found] of code.matchAll(pattern)) {
        if (this.passes(probe(found)) || isAssigned(found, code) || !this.isPosix) continue;
        throw new InputError(
          `${place}: ${this.shell} would misread ${quote(found)}, and might not fail; add --shell bash, or rewrite the line`,
        );
      }
    }
    const stray = STRAY_CHARACTERS.find(({ pattern, isCode }) => pattern.test(isCode ? code : command));
    if (!stray || ++this.warnings > MOST_WARNINGS) return;
    const last = this.warnings === MOST_WARNINGS ? '; no more such lines will be named' : '';
    this.warn({ code: 'stray-character', message: `${place}: the line holds ${stray.name}${last}` });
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
  const name = /^\$\{?(\w+)$/.exec(found)?.[1];
  return name !== undefined && new RegExp(String.raw`\b(${name}=|(for|read)\s+(-r\s+)?${name}\b)`).test(code);
}
