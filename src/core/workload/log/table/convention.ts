import { eitherOf, quote } from '../../../support/words.js';
import { MissingOptionError } from '../missing-option.js';

/** A habit of writing that differs between countries, and that only some values give away. */
export interface Convention<Choice extends string> {
  /** The key in `workload.traceOptions` that settles it. */
  option: string;
  choices: [Choice, Choice];
  /** The value of a cell under a choice, or NaN. */
  read: (cell: string, choice: Choice) => number;
  /** Passes over, cheaply, the cells that read the same either way. */
  mayDiffer: RegExp;
}

export interface Sample {
  file: string;
  /** The line of each row. */
  lines: number[];
  columns: string[][];
}

/**
 * The choice that the cells prove, by making sense under it alone. Where they prove nothing and some cell
 * has two meanings, that is an error, unless `isPlain` vouches that the first choice fits that cell.
 */
export function inferConvention<Choice extends string>(
  { option, choices, read, mayDiffer }: Convention<Choice>,
  { file, lines, columns }: Sample,
  isPlain?: (cell: string) => boolean,
): Choice {
  const proofs = new Map<Choice, { cell: string; line: number }>();
  let doubt: { cell: string; line: number } | undefined;
  for (const [row, line] of lines.entries()) {
    for (const column of columns) {
      const cell = column[row];
      if (!mayDiffer.test(cell)) continue;
      const readings = choices.map((choice) => read(cell, choice));
      const fitting = choices.filter((_, index) => !Number.isNaN(readings[index]));
      if (fitting.length === 1 && !proofs.has(fitting[0])) proofs.set(fitting[0], { cell, line });
      if (fitting.length === 2 && readings[0] !== readings[1] && !isPlain?.(cell)) doubt ??= { cell, line };
    }
  }
  const advice = `workload.traceOptions.${option} to ${eitherOf(choices)}`;
  const [first, second] = [...proofs].map(([choice, proof]) => ({ choice, ...proof }));
  if (second) {
    throw new MissingOptionError(
      `${file}:${second.line}: ${quote(second.cell)} is written another way than ${quote(first.cell)} on line ` +
        `${first.line}; make them agree, or set ${advice}`,
      choices,
      [option],
    );
  }
  if (!first && doubt) {
    throw new MissingOptionError(
      `${file}:${doubt.line}: ${quote(doubt.cell)} can be read in two ways; set ${advice}`,
      choices,
      [option],
    );
  }
  return first?.choice ?? choices[0];
}
