import { pathToFileURL } from 'node:url';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { launchChromium } from '../../scripts/chromium.mjs';
import { CHROMIUM, needs } from './needs.js';

export const PAGE_LIMIT_BYTES = 5_000_000;

/** Names that would do harm as markup or as a formula. */
export const AWKWARD_NAMES = ['<script>', '=1+1', '</title></svg><img src=x> "&amp;\''];

/**
 * Gives a function that opens a file in one Chromium tab. A test fails if a page asks for anything but itself,
 * or logs an error, as Chromium does for a bad SVG attribute or a blocked script.
 */
export function browserPages() {
  needs(CHROMIUM);
  let browser;
  let page;
  let opened;
  const problems = [];
  beforeAll(async () => {
    if (!CHROMIUM.isMet) return;
    browser = await launchChromium();
    page = await browser.newPage({ offline: true, viewport: { width: 1200, height: 900 } });
    const isOwn = (url) => url.split('#')[0] === opened || url.startsWith('blob:');
    page.on('request', (request) => isOwn(request.url()) || problems.push(`asked for ${request.url()}`));
    page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
    page.on('pageerror', (error) => problems.push(error.message));
  });
  afterAll(() => browser?.close());
  afterEach(() => expect(problems.splice(0)).toEqual([]));

  return async (file, hash = '') => {
    opened = pathToFileURL(file).href;
    // An address that differs only in its hash would not load the page again.
    if (page.url().startsWith(opened)) await page.goto('about:blank');
    await page.goto(opened + hash);
    return page;
  };
}

/** The text of each cell, row by row, without the header. */
export function rowsOf(page, selector) {
  return page.$$eval(`${selector} tbody tr`, (rows) =>
    rows.map((row) => [...row.cells].map((cell) => cell.textContent)),
  );
}

export function textsOf(page, selector) {
  return page.locator(selector).allTextContents();
}

/** Texts that reach past the edge of their chart. */
export function clippedTexts(page) {
  return page.$$eval('svg text', (texts) =>
    texts.flatMap((text) => {
      const [own, chart] = [text, text.ownerSVGElement].map((element) => element.getBoundingClientRect());
      const overhang = Math.max(
        chart.left - own.left,
        own.right - chart.right,
        chart.top - own.top,
        own.bottom - chart.bottom,
      );
      return overhang > 1 ? text.textContent : [];
    }),
  );
}

/** Checks that in a window of 390 pixels the page does not scroll sideways, and no chart's text is under 10 pixels. */
export async function expectToFitAPhone(page) {
  const size = page.viewportSize();
  await page.setViewportSize({ width: 390, height: 800 });
  const found = await page.evaluate(() => ({
    width: document.documentElement.scrollWidth,
    tiny: [...document.querySelectorAll('svg text')]
      .filter((text) => {
        const { a, b } = text.getScreenCTM();
        return Number.parseFloat(getComputedStyle(text).fontSize) * Math.hypot(a, b) < 10;
      })
      .map((text) => text.textContent),
    hiddenVerdicts: [...document.querySelectorAll('.yes, .no')].filter(
      (verdict) => verdict.getBoundingClientRect().right > 390,
    ).length,
  }));
  await page.setViewportSize(size);
  expect(found).toEqual({ width: 390, tiny: [], hiddenVerdicts: 0 });
}

/** Checks that a saved chart is well-formed, labelled and opaque when opened by itself. */
export async function expectToStandAlone(page) {
  const root = await page.evaluate(() => ({
    namespace: document.documentElement.namespaceURI,
    errors: document.querySelectorAll('parsererror').length,
    background: document.querySelector('rect')?.getAttribute('fill'),
    hasAxisLabel: document.querySelector('[aria-label="x-axis label"]') !== null,
  }));
  expect(root).toEqual({
    namespace: 'http://www.w3.org/2000/svg',
    errors: 0,
    background: '#fff',
    hasAxisLabel: true,
  });
  expect(await clippedTexts(page)).toEqual([]);
}
