import { plural } from '../../core/support/words.js';
import { type Content, type Markup, markup, shortened } from './markup.js';
import { aside } from './page.js';

export interface Table {
  header: readonly string[];
  rows: readonly (readonly Content[])[];
  /** How many columns, from the left, hold words. The others hold numbers. 1 by default. */
  wordColumns?: number;
}

/** These bound a table's size, whatever was run. */
const MOST_CHARACTERS = 400_000;
const LONGEST_CELL = 400;

export function table({ header, rows, wordColumns = 1 }: Table): Markup {
  const align = (column: number): Content => column < wordColumns && markup` class="words"`;
  const cell = (content: Content, column: number): Markup =>
    markup`<td${align(column)}>${typeof content === 'string' ? shortened(content, LONGEST_CELL) : content}</td>`;
  const lines: Markup[] = [];
  for (let room = MOST_CHARACTERS; room > 0 && lines.length < rows.length; ) {
    const line = markup`<tr>${rows[lines.length].map(cell)}</tr>\n`;
    room -= line.source.length;
    lines.push(line);
  }
  const headings = header.map((name, column) => markup`<th${align(column)}>${name}</th>`);
  const leftOut = rows.length - lines.length;
  return markup`<div class="scroll"><table><thead><tr>${headings}</tr></thead><tbody>
${lines}</tbody></table></div>
${leftOut > 0 && aside(`The table leaves out the last ${plural(leftOut, 'row')}.`)}`;
}

/** Names with their values. */
export function facts(values: Record<string, string>): Markup {
  return table({ header: ['Measure', 'Value'], rows: Object.entries(values) });
}
