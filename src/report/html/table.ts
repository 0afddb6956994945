import { sum } from '../../core/support/sum.js';
import { plural } from '../../core/support/words.js';
import { textWidth } from '../charts/legend.js';
import { type Content, type Markup, markup, shortened } from './markup.js';
import { aside } from './page.js';

export interface Table {
  header: readonly string[];
  rows: readonly (readonly Content[])[];
  /** How many columns, from the left, hold words. The others hold numbers. 1 by default. */
  wordColumns?: number;
}

/** These bound a table's size, whatever was run. */
const MOST_CHARACTERS = 800_000;
const LONGEST_CELL = 400;

/** In pixels. A column of words that is narrower than this breaks a phrase at every word. */
const READABLE_WIDTH = 130;
const CELL_PADDING = 16;
/** A page's text is larger than a chart's, and its font may be as wide as DejaVu Sans. */
const WIDENING = 1.36;

/** Where the page is too narrow for the columns, each row becomes a block of labelled values, so that none is cut off. */
export function table({ header, rows, wordColumns = 1 }: Table): Markup {
  const align = (column: number): Content => column < wordColumns && markup` class="words"`;
  const cell = (content: Content, column: number): Markup =>
    markup`<td${align(column)} data-label="${header[column]}">${shown(content)}</td>`;
  const lines: Markup[] = [];
  for (let room = MOST_CHARACTERS; room > 0 && lines.length < rows.length; ) {
    const line = markup`<tr>${rows[lines.length].map(cell)}</tr>\n`;
    room -= line.source.length;
    lines.push(line);
  }
  const headings = header.map((name, column) => markup`<th${align(column)}>${name}</th>`);
  const leftOut = rows.length - lines.length;
  const width = leastWidth({ header, rows: rows.slice(0, lines.length), wordColumns });
  return markup`<div class="scroll" tabindex="0" style="--least-width: ${width}px"><table><thead><tr>${headings}</tr></thead><tbody>
${lines}</tbody></table></div>
${leftOut > 0 && aside(`The table leaves out the last ${plural(leftOut, 'row')}.`)}`;
}

function shown(content: Content): Content {
  return typeof content === 'string' ? shortened(content, LONGEST_CELL) : content;
}

/** A generous guess at the pixels that the columns need. Headings and words may wrap, but numbers may not. */
function leastWidth({ header, rows, wordColumns }: Required<Table>): number {
  const widthOf = (text: string): number => Math.ceil(WIDENING * textWidth(text));
  const longestWord = (text: string): number => Math.max(...text.split(' ').map(widthOf));
  const needed = (text: string, column: number): number =>
    column < wordColumns
      ? Math.min(widthOf(text), Math.max(longestWord(text), READABLE_WIDTH))
      : widthOf(text);
  const widths = header.map((heading, column) =>
    rows.reduce(
      (most, row) => Math.max(most, needed(textOf(shown(row[column])), column)),
      longestWord(heading),
    ),
  );
  return sum(widths) + header.length * CELL_PADDING;
}

function textOf(content: Content): string {
  return markup`${content}`.source.replace(/<[^>]*>/g, ' ').replace(/&\w+;/g, '&');
}

/** Names with their values. */
export function facts(values: Record<string, string>): Markup {
  return table({ header: ['Measure', 'Value'], rows: Object.entries(values) });
}
