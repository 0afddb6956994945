import axe from 'axe-core';
import { expect } from 'vitest';

/** The tables and listings that do not fit a window of this width, once every fold is open. */
export async function cutOffAt(page, width) {
  const size = page.viewportSize();
  await page.setViewportSize({ ...size, width });
  const cut = await page.evaluate(() => {
    for (const fold of document.querySelectorAll('details')) fold.open = true;
    return [...document.querySelectorAll('html, .scroll, td, pre')]
      .filter(({ scrollWidth, clientWidth }) => scrollWidth > clientWidth)
      .map(({ textContent }) => textContent.slice(0, 80));
  });
  await page.setViewportSize(size);
  return cut;
}

/** Checks that axe-core finds no fault in a report, that it shows no backtick, and that nothing in it is cut off. */
export async function expectToBeReadable(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => globalThis.axe.run({ resultTypes: ['violations'] }));
  expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
  for (const width of [390, 1280]) expect(await cutOffAt(page, width)).toEqual([]);
  expect(await page.textContent('main')).not.toContain('`');
}
