import { findProgram } from './needs.js';

/** With no name look-ups and no proxy, Firefox can reach none of its maker's services. */
const OFFLINE = {
  'network.dns.disabled': true,
  'network.trr.mode': 5,
  'network.proxy.type': 0,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'network.notify.changed': false,
};

/** No spare processes, and a picture that stands still. */
const THRIFTY = { 'dom.ipc.processPrelaunch.enabled': false, 'ui.prefersReducedMotion': 1 };

/** The computer's own Firefox, with a new profile. Playwright needs a patched build, so Puppeteer drives this one. */
export async function launchFirefox() {
  const { launch } = await import('puppeteer-core');
  return launch({
    browser: 'firefox',
    executablePath: findProgram('firefox-esr'),
    extraPrefsFirefox: { ...OFFLINE, ...THRIFTY },
    timeout: 120_000,
  });
}
