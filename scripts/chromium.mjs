/** Starts the computer's own Chromium so that it asks the network for nothing. */
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const QUIET = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  // Chromium looks up its maker's hosts at start, whatever the other flags say.
  '--host-resolver-rules=MAP * ~NOTFOUND',
];

export const chromiumPath = ['chromium', 'chromium-browser', 'google-chrome']
  .flatMap((name) => (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name)))
  .find(existsSync);

export async function launchChromium(...flags) {
  if (!chromiumPath) throw new Error('This needs Chromium on the PATH.');
  const { chromium } = await import('playwright-core');
  return chromium.launch({ executablePath: chromiumPath, args: [...QUIET, ...flags] });
}
