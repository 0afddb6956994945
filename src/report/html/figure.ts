import { type Markup, markup } from './markup.js';
import { folded } from './page.js';
import { type Table, table } from './table.js';

export interface Figure {
  /** Names its SVG file. */
  name: string;
  svg: Markup;
  caption: string;
  data?: Table;
}

/** A page, with the charts in it that are also saved as files. */
export interface Report {
  html: string;
  figures: readonly Figure[];
}

export function figure({ name, svg, caption, data }: Figure): Markup {
  return markup`<figure id="chart-${name}">${svg}
<figcaption>${caption}</figcaption>
${data && folded('Data', table(data))}</figure>\n`;
}

/** Side by side, where the window is wide enough. */
export function beside(figures: readonly Figure[]): Markup {
  return markup`<div class="beside">${figures.map(figure)}</div>\n`;
}
