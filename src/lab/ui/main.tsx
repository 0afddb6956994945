import { render } from 'preact';
import type { Embedded } from '../scenario/input.js';
import { keepInAddress, restoreLink } from '../session/address.js';
import { Session } from '../session/session.js';
import { stateAt } from '../session/state.js';
import { App } from './app.js';

const { worker, own, files }: Embedded = JSON.parse(document.getElementById('embedded')?.textContent ?? '');
const bytesOf = (base64: string): Uint8Array => Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0));
const held = new Map(files.map(([name, base64]) => [name, bytesOf(base64)]));

const session = new Session(
  URL.createObjectURL(new Blob([worker], { type: 'text/javascript' })),
  stateAt(restoreLink(), own, held),
  !matchMedia('(prefers-reduced-motion: reduce)').matches,
);
keepInAddress(session, own);
render(<App session={session} own={own} />, document.getElementById('lab') as HTMLElement);
