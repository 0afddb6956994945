/** What the HTML file holds, read back from the document as the script starts. */
import { fromBase64 } from '@exodus/bytes/base64.js';
import type { LabBundle } from '../html.js';
import type { Contents, Embedded } from '../scenario/input.js';

const { worker, own, files }: Embedded = JSON.parse(document.getElementById('embedded')?.textContent ?? '');

export const CONTENTS: Contents = {
  own,
  files: new Map(files.map(([name, base64]) => [name, fromBase64(base64)])),
};

export const BUNDLE: LabBundle = {
  worker,
  script: document.currentScript?.textContent ?? '',
  style: document.getElementById('style')?.textContent ?? '',
  get licences() {
    // This comes after the script, so it has not been parsed at the start.
    return document.querySelector<HTMLTemplateElement>('#licences')?.content.textContent ?? '';
  },
};
