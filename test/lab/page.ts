/** Ways to use the lab's page in Chromium. */
import axe from 'axe-core';
import { expect } from 'vitest';

export const fingerprintOn = (page) => page.textContent('.fingerprint code');
export const button = (page, name) => page.getByRole('button', { name, exact: true });
export const unfold = (page, title) => page.click(`[data-title="${title}"] summary`);
export const textInEditor = async (page) => (await page.locator('.cm-line').allTextContents()).join('\n');
export const soon = (read) => expect.poll(read, { timeout: 30_000 });

export async function seriousFaults(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => globalThis.axe.run());
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html)}`);
}

export function drop(page, name, content) {
  return page.evaluate(
    ([fileName, bytes]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([new Uint8Array(bytes)], fileName));
      document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
    },
    [name, [...Buffer.from(content)]],
  );
}
