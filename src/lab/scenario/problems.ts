/** The command's messages about a scenario, and the lines that they stand at while the text is edited. */
import type { ScenarioText } from './input.js';

/** Begins the cause in a message about a file that the user can still supply. */
export const LACKS_FILE = 'this page does not hold the file';

/** One line of the command's message. */
export interface Problem {
  /** Without the place, if it has a line. */
  cause: string;
  /** From 1. Left out where the message names no place in the scenario. */
  line?: number;
  column?: number;
  /** The lines of the text in which it was found, which `line` counts. */
  foundIn: string[];
  /** The last check stopped at a newer mistake, so it could not tell whether this one remains. */
  isUnchecked?: boolean;
}

const linesOf = (text: string): string[] => text.split(/\r\n?|\n/);

const isOfSyntax = ({ cause }: Problem): boolean => cause.startsWith('not valid YAML');

/**
 * The problems in a message. A check ends at the first kind of mistake that it meets, so a half-typed line would
 * make the messages of other lines vanish. Those of the `earlier` check are kept while that is so.
 */
export function problemsIn(
  message: string,
  { file, text }: ScenarioText,
  earlier: Problem[] = [],
): Problem[] {
  const lines = linesOf(text);
  const found = message.split(/\n(?! )/).map((own): Problem => {
    const place = own.startsWith(`${file}:`) && /^(\d+):(\d+): (.*)/s.exec(own.slice(file.length + 1));
    if (!place) return { cause: own, foundIn: lines };
    return { cause: place[3], line: Number(place[1]), column: Number(place[2]), foundIn: lines };
  });
  const isHidden = (old: Problem): boolean => {
    const line = unchangedLine(old, lines);
    if (line === undefined || isOfSyntax(old) || quotesEditedValue(old, lines)) return false;
    if (found.some((own) => own.cause === old.cause || (own.line === line && !isOfSyntax(own)))) return false;
    return found.some((own) => isOfSyntax(own) || (own.line && !unchangedLine(own, old.foundIn)));
  };
  return [...found, ...earlier.filter(isHidden).map((old) => ({ ...old, isUnchecked: true }))];
}

/** Deleting the 60 of `processors: 60` passes through a complaint about 6 processors, which is then out of date. */
function quotesEditedValue({ cause, foundIn }: Problem, lines: string[]): boolean {
  const words = new Set(cause.split(/[^\w.-]+/));
  const edited = foundIn.filter((line) => !lines.some((own) => own.startsWith(line)));
  return edited.some((line) => words.has(/: *([\w.-]+)/.exec(line)?.[1] ?? ':'));
}

/** The problems with their lines in a text that may have been edited since they were found. */
export function problemsAt(problems: Problem[], text: string): Problem[] {
  const lines = linesOf(text);
  return problems.map((problem) => ({
    ...problem,
    line: problem.line && (unchangedLine(problem, lines) ?? Math.min(problem.line, lines.length)),
    foundIn: lines,
  }));
}

/** Where a problem's line stands in another version of the text, if it is there unchanged. */
function unchangedLine({ line, foundIn }: Problem, lines: string[]): number | undefined {
  if (line === undefined) return undefined;
  const isAboveEdits = foundIn.slice(0, line).every((own, index) => own === lines[index]);
  const expected = isAboveEdits ? line : line + lines.length - foundIn.length;
  return lines
    .flatMap((own, index) => (own === foundIn[line - 1] ? index + 1 : []))
    .sort((one, other) => Math.abs(one - expected) - Math.abs(other - expected))[0];
}
