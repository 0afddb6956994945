import { type Markup, markup, prose } from './markup.js';
import { folded } from './page.js';
import { type Table, table } from './table.js';

export interface Figure {
  /** Names its SVG file. */
  name: string;
  svg: Markup;
  /** Wider than a narrow chart. In a small window it scrolls, since its labels could not be read if it shrank. */
  isWide?: boolean;
  caption: string;
  data?: Table;
}

/** A page, with the charts in it that are also saved as files. */
export interface Report {
  html: string;
  figures: readonly Figure[];
}

export function figure({ name, svg, isWide, caption, data }: Figure): Markup {
  const scrolling = markup`<p class="aside sideways">Scroll the chart sideways to see all of it.</p>
<div class="wide" tabindex="0">${svg}</div>`;
  return markup`<figure id="chart-${name}">${isWide ? scrolling : svg}
<figcaption>${prose(caption)}</figcaption>
${data && folded('Data', table(data))}</figure>\n`;
}

/** Side by side, where the window is wide enough. */
export function beside(figures: readonly Figure[]): Markup {
  return markup`<div class="beside">${figures.map(figure)}</div>\n`;
}
