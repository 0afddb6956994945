import { printable } from '../../core/support/words.js';

/** HTML or SVG that is safe to put in a page as it is. */
export class Markup {
  constructor(readonly source: string) {}
}

/** Text is escaped, lists are joined, and `false`, null and undefined leave nothing. */
export type Content = Markup | string | number | false | null | undefined | readonly Content[];

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** A template whose values stay text, between tags and in double-quoted attributes. */
export function markup(parts: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(parts.map((part, index) => part + sourceOf(values[index])).join(''));
}

/** A message whose words in backticks are set as code. What is in double quotes is a user's text, and stays as it is. */
export function prose(text: string): Markup {
  const parts = text.split(/("[^"]*"|`[^`]+`)/);
  const isCode = (part: string, index: number): boolean => index % 2 === 1 && part.startsWith('`');
  return markup`${parts.map((part, index) => (isCode(part, index) ? markup`<code>${part.slice(1, -1)}</code>` : part))}`;
}

/** Text without the characters that XML has no way to write. */
export function writable(text: string): string {
  return printable(text).replace(/[\p{Cs}\ufffe\uffff]/gu, '\ufffd');
}

export function shortened(text: string, most: number): string {
  const characters = [...text];
  return characters.length > most ? `${characters.slice(0, most - 1).join('')}…` : text;
}

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (content === false || content === null || content === undefined) return '';
  if (typeof content === 'object') return content.map(sourceOf).join('');
  return writable(String(content)).replace(/[&<>"]/g, (character) => ENTITIES[character]);
}
