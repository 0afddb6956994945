import { sha256 } from '@noble/hashes/sha2.js';
import { utf8ToBytes } from '@noble/hashes/utils.js';
import type { Warning } from '../../core/support/warning.js';
import { type Content, Markup, markup, prose } from './markup.js';
import { STYLE } from './style.js';

interface Page {
  title: string;
  /** The first words under the title. */
  lead: Content;
  body: Content;
  /** Runs in the browser from its own source text, so it may use nothing from outside itself. */
  script?: () => void;
}

/** How a content policy names the one script that it allows. */
export function scriptSource(code: string): string {
  return `'sha256-${btoa(String.fromCharCode(...sha256(utf8ToBytes(code))))}'`;
}

/** A whole HTML file. Its content policy forbids every request, and every script but its own. */
export function page({ title, lead, body, script }: Page): string {
  const code = script && `(${script})();`;
  const allowed = code ? scriptSource(code) : "'none'";
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src ${allowed}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title} · numapool</title>
<style>${STYLE}</style>
</head>
<body>
<main>
<h1>${title}</h1>
<p class="lead">${lead}</p>
${body}
</main>
${code && markup`<script>${new Markup(code)}</script>`}
</body>
</html>
`.source;
}

export function section(id: string, heading: string, ...content: Content[]): Markup {
  return markup`<section id="${id}"><h2>${heading}</h2>\n${content}</section>\n`;
}

/** The few figures that a reader should see first. */
export function headlines(figures: Record<string, string>): Markup {
  const items = Object.entries(figures).map(
    ([label, value]) => markup`<div><dt>${label}</dt><dd>${value}</dd></div>`,
  );
  return markup`<dl class="headlines">${items}</dl>\n`;
}

export function paragraph(text: string): Markup {
  return markup`<p>${prose(text)}</p>\n`;
}

export function warning(text: string): Markup {
  return markup`<p class="warning">${prose(text)}</p>\n`;
}

/** A result's reasons for distrust, each with its code. */
export function warningList(warnings: readonly Warning[]): Markup {
  return markup`${warnings.map(({ code, message }) => warning(`Warning (${code}): ${message}`))}`;
}

export function aside(text: string): Markup {
  return markup`<p class="aside">${prose(text)}</p>\n`;
}

export function folded(summary: string, content: Content): Markup {
  return markup`<details><summary>${summary}</summary>${content}</details>\n`;
}
