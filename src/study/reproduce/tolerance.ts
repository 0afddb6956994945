import { pow } from '../../core/kernel/math.js';

/** One tolerance for each kind of statement, so that no claim has one of its own choosing. */

export interface Tolerance {
  paper: string;
  words: string;
  /** How far inside the tolerance a value lies. Negative outside it. */
  slack(value: number): number;
}

/** So that a value of exactly zero is no trend. */
const NOTHING = 1e-9;

function between(low: number, high: number): Tolerance['slack'] {
  return (value) =>
    Math.min(low === -Infinity ? Infinity : value - low, high === Infinity ? Infinity : high - value);
}

/** A number from the paper's simulations, which had their own noise and their own reading of the model. */
export function simulated(value: number): Tolerance {
  return { paper: String(value), words: 'within 5%', slack: between(0.95 * value, 1.05 * value) };
}

/** A number that follows from the paper's formulas, written as the paper prints it: `0.0178`, `25%`. */
export function asPrinted(paper: string): Tolerance {
  const scale = paper.endsWith('%') ? 0.01 : 1;
  const value = Number.parseFloat(paper) * scale;
  const halfDigit = (scale * pow(10, -(/\.(\d+)/.exec(paper)?.[1].length ?? 0))) / 2;
  return { paper, words: 'rounds to it', slack: between(value - halfDigit, value + halfDigit) };
}

export const LARGE: Tolerance = { paper: 'large', words: '10% or more', slack: between(0.1, Infinity) };
export const SMALL: Tolerance = { paper: 'small', words: 'within ±5%', slack: between(-0.05, 0.05) };
export const POSITIVE: Tolerance = { paper: 'positive', words: 'above 0', slack: between(NOTHING, Infinity) };
export const MOST: Tolerance = { paper: 'most', words: 'over 50%', slack: between(0.5 + NOTHING, Infinity) };
