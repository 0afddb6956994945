import { toBase64 } from '@exodus/bytes/base64.js';
import { Markup, markup } from '../report/html/markup.js';
import { scriptSource } from '../report/html/page.js';
import type { Embedded, LabInput } from './scenario/input.js';

/** What scripts/bundle-lab.mjs makes. */
export interface LabBundle {
  script: string;
  worker: string;
  style: string;
  licences: string;
}

/** The whole lab as one file, for the command and for a page that saves a copy of itself.
 * Its content policy forbids every request, and every script but its own. */
export function labHtml({ script, worker, style, licences }: LabBundle, input?: LabInput): string {
  const files = [...(input?.files ?? [])].map(([name, bytes]): [string, string] => [name, toBase64(bytes)]);
  const embedded: Embedded = { worker, files, own: input && { file: input.file, text: input.text } };
  const data = JSON.stringify(embedded).replaceAll('<', '\\u003c');
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src ${scriptSource(script)}; worker-src blob:; base-uri 'none'; form-action 'none'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>numapool lab</title>
<style id="style">${new Markup(style)}</style>
</head>
<body>
<noscript>The lab runs its simulator in JavaScript, which is turned off.</noscript>
<div id="lab"></div>
<script type="application/json" id="embedded">${new Markup(data)}</script>
<script>${new Markup(script)}</script>
<template id="licences">${licences}</template>
</body>
</html>
`.source;
}
