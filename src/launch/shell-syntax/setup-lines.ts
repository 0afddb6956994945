/** A job list is often a former script, whose lines prepared the shell for the next. Each job has a shell of its own. */

const ASSIGNMENTS = String.raw`\w+\+?=\S*(?: \w+\+?=\S*)*$`;
const anyOf = (...commands: string[]): RegExp => new RegExp(String.raw`^(?:${commands.join('|')})(?:\s|$)`);

/** Commands that do nothing but change their shell. An assignment that holds a command may do more. */
const SETUP = anyOf(
  'cd|pushd|popd|unset|unalias|setenv|shopt -[su]',
  String.raw`(?:export|readonly|declare|typeset|alias)(?: -\w+)* \w\S*`,
  String.raw`umask [0-7ugoa]\S*|trap [^-]\S*|exec(?: \d?[<>]+&? ?[^\s<>&]+)+$`,
  String.raw`ulimit(?: -\w+)* (?:\d+|unlimited|hard|"?\$\S+)`,
  '(?:module|ml|spack) (?:load|add|unload|rm|purge|swap|switch|use|restore)',
  '(?:conda|mamba|micromamba|source) (?:de)?activate',
  String.raw`(?:source|\.) \S*/activate`,
  String.raw`(?!.*\$\(\))${ASSIGNMENTS}`,
);
/** The jobs after it probably do the same without it. */
const SHELL_OPTION = anyOf(String.raw`set [-+]\S+`);
/** Commands that usually prepare a shell, but could be a job's work. */
const LIKELY_SETUP = anyOf(String.raw`(?:source|\.|eval) \S+$`, ASSIGNMENTS);

const FUNCTION_DEFINITION =
  /^(?:function\s+[\w-]+\s*(?:\(\)\s*)?|[\w-]+\s*\(\)\s*)\{(?!.*[;&]\s*\}[\s;]*[^\s;])/;
const GIVING_UP = /\|\|\s*(?:(?:exit|return|true)\b[^;&|]*|\{[^{}]*\})/g;
const SEPARATOR = /[;|]|(?<![<>])&(?!>)/;

/**
 * `only` if the line does nothing but change its shell, and `last` if it seems to end by doing so.
 * `outline` is the line without what its quotes and parentheses hold.
 */
export function setupIn(outline: string): 'only' | 'last' | undefined {
  if (FUNCTION_DEFINITION.test(outline)) return 'only';
  const commands = outline
    .replace(/\s+/g, ' ')
    .replace(GIVING_UP, '')
    .split(SEPARATOR)
    .map((command) => command.trim().replace(/^(?:(?:then|else|do|\{) |(?:fi|done|\})$)/, ''))
    .filter(Boolean);
  const withoutOptions = commands.filter((command) => !SHELL_OPTION.test(command));
  if (withoutOptions.length > 0 && withoutOptions.every((command) => SETUP.test(command))) return 'only';
  // After an earlier change, the last may just undo it, as in `cd a; make; cd ..`.
  const first = commands.findIndex((command) =>
    [SETUP, SHELL_OPTION, LIKELY_SETUP].some((kind) => kind.test(command)),
  );
  return first >= 0 && first === commands.length - 1 ? 'last' : undefined;
}
