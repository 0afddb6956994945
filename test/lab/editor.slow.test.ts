import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { hashOf, linkIn } from '../../dist/src/lab/scenario/link.js';
import { TOUR } from '../../dist/src/lab/scenario/tour.js';
import { browserPages, expectToFitAPhone, textsOf } from '../helpers/browser.js';
import { numapool } from '../helpers/cli.js';
import { scratchFolders } from '../helpers/scratch-files.js';

const openFile = browserPages();
const cwd = scratchFolders()();
const TEXT = 'system:\n  processors: 60\n  poolSize: 30\nrun:\n  jobs: 20\n  warmup: 0\n';
const UNEVEN = TEXT.replace('30', '7');

beforeAll(() => numapool(['lab'], { cwd }));

let page;
const soon = (read) => expect.poll(read, { timeout: 30_000 });
const unfold = () => page.click('[data-title="Scenario"] summary');
const shownText = async () => (await textsOf(page, '.cm-line')).join('\n');
const linkedText = () => linkIn(new URL(page.url()).hash).text;

async function open(link) {
  page = await openFile(join(cwd, 'lab.html'), hashOf(link));
  await page.emulateMedia({ reducedMotion: 'reduce' });
  await unfold();
}

async function press(...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

async function goToEndOf(line) {
  await page.locator('.cm-line', { hasText: line }).click();
  await press('End');
}

/** Waits until the page has run the text or refused it. */
const checked = () => page.waitForSelector('.fingerprint, .message');

/** Slowly enough that messages come and go between the keys. */
async function type(text) {
  for (const key of text) {
    await page.keyboard.type(key, { delay: 30 });
    await checked();
  }
}

async function expectText(text) {
  await soon(shownText).toBe(text);
  await soon(linkedText).toBe(text);
}

/** Each message names its line, and those lines alone are marked. */
async function expectMessagesAt(...lines) {
  await soon(() => textsOf(page, '.message button')).toEqual(lines.map((line) => `Line ${line}`));
  const all = (await shownText()).split('\n');
  expect(await textsOf(page, '.faulty')).toEqual(lines.toSorted().map((line) => all[line - 1]));
}

describe('in the middle of the text', () => {
  test('a value is deleted and typed anew under its message', async () => {
    await open({ text: TEXT });
    await goToEndOf('processors');
    await press('Backspace', 'Backspace');
    await expectMessagesAt(2);
    await type('120');
    await expectText(TEXT.replace('60', '120'));
    await expectMessagesAt();
    await soon(() => page.getByRole('slider').first().getAttribute('aria-valuetext')).toBe('4 pools of 30');
  });

  test('a comment on a faulty line swallows nothing, and the message leads back to the mistake', async () => {
    await open({ text: UNEVEN });
    await expectMessagesAt(3);
    await goToEndOf('poolSize');
    await type(' # why?');
    await expectText(UNEVEN.replace('7', '7 # why?'));
    await expectMessagesAt(3);
    await page.getByRole('button', { name: 'Line 3' }).press('Enter');
    await press(...Array(10).fill('ArrowRight'), 'Delete');
    await type('20');
    await expectText(UNEVEN.replace('7', '20 # why?'));
    await expectMessagesAt();
  });

  test('a message stays with its line while lines are typed, joined and pasted around it', async () => {
    await open({ text: UNEVEN });
    await goToEndOf('system');
    await press('Home', 'Enter', 'ArrowUp');
    await expectMessagesAt(4);
    await type('name');
    await expectMessagesAt(1, 4);
    await type(': x');
    await expectMessagesAt(4);

    await goToEndOf('poolSize');
    await press('Delete');
    await soon(() => page.textContent('.message')).toContain('not valid YAML');
    await press('ControlOrMeta+z');
    await expectMessagesAt(4);
    // The same mistake again, so the message does not change.
    await press(
      'ControlOrMeta+a',
      'ControlOrMeta+c',
      'ControlOrMeta+v',
      'ControlOrMeta+v',
      'ControlOrMeta+z',
    );
    await expectText(`name: x\n${UNEVEN}`);
    await expectMessagesAt(4);
  });

  test('an input method composes a word while its message comes and goes', async () => {
    await open({ text: TEXT });
    await goToEndOf('poolSize');
    const input = await page.context().newCDPSession(page);
    const compose = (text) =>
      input.send('Input.imeSetComposition', { text, selectionStart: text.length, selectionEnd: text.length });
    for (const [text, ...lines] of [['n', 3], ['に', 3], [' #に'], [' #にほ']]) {
      await compose(text);
      await expectText(TEXT.replace('30', `30${text}`));
      await expectMessagesAt(...lines);
    }
    await input.send('Input.insertText', { text: ' # 日本' });
    await expectText(TEXT.replace('30', '30 # 日本'));
  });
});

test('a slider leaves half-typed text alone and says so, and otherwise changes only its value', async () => {
  await open({ text: TEXT });
  await goToEndOf('warmup');
  await press('ArrowDown');
  await type('workload: lo');
  const load = page.getByRole('slider', { name: 'Load' });
  await load.press('ArrowRight');
  await page.getByText('Mend the scenario first').waitFor();
  expect(await load.getAttribute('aria-valuetext')).toBe('60%');
  await expectText(`${TEXT}workload: lo`);

  await goToEndOf('workload');
  await press('Backspace', 'Backspace');
  await type('  # mine');
  await load.press('ArrowRight');
  await expectText(`${TEXT}workload:   # mine\n  load: 0.65`);
  await page.locator('.cm-content').press('ControlOrMeta+z');
  await expectText(`${TEXT}workload:   # mine`);
});

test("taking back the tour's remedy keeps what was typed", async () => {
  await open({ step: 0 });
  await goToEndOf('seed');
  await page.keyboard.type(' # mine');
  for (const name of [TOUR[0].remedy.label, 'Put it back']) await page.getByRole('button', { name }).click();
  await expectText(TOUR[0].text.replace('11', '11 # mine'));
});

test('no typing is lost on a quick reload, Back or Forward', async () => {
  await open({ text: TEXT });
  const typed = async (line, words) => {
    await goToEndOf(line);
    await page.keyboard.type(words);
  };
  await typed('jobs', ' # one');
  await page.reload();
  await unfold();
  await expectText(TEXT.replace('20', '20 # one'));

  await typed('jobs', ' two');
  await page.evaluate((hash) => location.assign(hash), hashOf({ text: UNEVEN }));
  await typed('poolSize: 7', ' # three');
  await page.goBack();
  await expectText(TEXT.replace('20', '20 # one two'));
  await typed('jobs', ' four');
  await page.goForward();
  await expectText(UNEVEN.replace('7', '7 # three'));

  await typed('poolSize', ' five');
  await page.goto('about:blank');
  await page.goBack();
  await unfold();
  await expectText(UNEVEN.replace('7', '7 # three five'));
  await page.goBack();
  await expectText(TEXT.replace('20', '20 # one two four'));
});

test('nor is it lost when the browser forgets which entry it reloads', async () => {
  await open({ text: TEXT });
  await goToEndOf('jobs');
  await page.keyboard.type(' # one');
  await expectText(TEXT.replace('20', '20 # one'));
  await page.evaluate((hash) => history.replaceState(null, '', hash), hashOf({ text: TEXT }));
  await page.reload();
  await unfold();
  await expectText(TEXT.replace('20', '20 # one'));
});

test('on a phone, the message about a long text is in sight and does not cover the cursor', async () => {
  await open({ text: TEXT + '# more\n'.repeat(80) });
  await page.setViewportSize({ width: 390, height: 600 });
  await goToEndOf('processors');
  await page
    .locator('.cm-line')
    .nth(1)
    .evaluate((line) => line.scrollIntoView(false));
  await type('x');
  await expectMessagesAt(2);
  const bottomOf = ({ y, height }) => y + height;
  const message = await page.locator('.messages').boundingBox();
  expect(bottomOf(message)).toBeLessThanOrEqual(601);
  await soon(async () => bottomOf(await page.locator('.faulty').boundingBox())).toBeLessThanOrEqual(
    message.y,
  );
  await expectToFitAPhone(page);
});
