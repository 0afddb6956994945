/** The text of a command's output, as people save and paste it. */

import { InputError } from '../../support/errors.js';
import { type Resources, readText } from '../../support/resources.js';
import { formatNumber } from '../../support/words.js';

const MAX_BYTES = 16 * 2 ** 20;
const MAX_LINES = 100_000;
// biome-ignore lint/suspicious/noControlCharactersInRegex: a terminal's colour codes start with Escape
const COLOUR_CODE = /\u001b\[[\d;?]*[a-z]/gi;

/** A line of a file, with single spaces and none at its ends. */
export interface Line {
  text: string;
  /** `FILE:LINE`, for messages. */
  place: string;
}

export function readDescription(file: string, resources: Resources): Promise<string> {
  return readText(file, MAX_BYTES, resources);
}

/** The lines that are not blank, without what pasting adds: indents, colours and a mail's quote marks. */
export function linesOf(text: string, file: string): Line[] {
  const lines = text.replace(COLOUR_CODE, '').split('\n', MAX_LINES + 1);
  if (lines.length > MAX_LINES) {
    throw new InputError(`${file}:${lines.length}: more lines than the limit of ${formatNumber(MAX_LINES)}`);
  }
  return lines
    .map((line, index) => ({
      text: line.replace(/\s+/g, ' ').replace(/^[ >]+| $/g, ''),
      place: `${file}:${index + 1}`,
    }))
    .filter((line) => line.text !== '');
}
