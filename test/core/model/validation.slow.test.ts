import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ROOT, start } from '../../helpers/cli.js';
import { needs, SHARED, sharedFile } from '../../helpers/needs.js';
import { scratchFolders } from '../../helpers/scratch-files.js';

const newFolder = scratchFolders();
const read = (...path) => readFileSync(join(...path), 'utf8');
const validate = (...folders) =>
  start(process.execPath, [join(ROOT, 'scripts/validate.mjs'), ...folders]).done;

/** The cells of each row of a text's tables, without the rules. */
const rowsOf = (text) =>
  text
    .split('\n')
    .filter((line) => /^\| \w/.test(line))
    .map((line) =>
      line
        .split('|')
        .slice(1, -1)
        .map((cell) => cell.trim()),
    );

describe('the measurements of real machines', () => {
  needs(SHARED);

  test("give the page's tables and charts, within the errors that are aimed for", async () => {
    const images = newFolder();
    const rows = rowsOf((await validate(sharedFile('data/measured'), images)).stdout);
    expect(rows).toEqual(rowsOf(/^## How close.*?^## /ms.exec(read(ROOT, 'docs/machines.md'))[0]));
    expect(readdirSync(images)).toHaveLength(3);
    for (const name of readdirSync(images))
      expect(read(images, name) === read(ROOT, 'docs/images', name), name).toBe(true);

    const figuresOf = (name) => rows.find(([first]) => first === name).map(Number.parseFloat);
    expect(figuresOf('Scaling curves')[2]).toBeLessThanOrEqual(5);
    expect(figuresOf('Pairs on grvingt')[2]).toBeLessThanOrEqual(6);
    const [, measured, , ...predictions] = figuresOf('Speed-up from spreading');
    for (const predicted of predictions) expect(Math.abs(predicted / measured - 1)).toBeLessThan(0.1);
  });
});

test('a bad measurement is refused with its place', async () => {
  const folder = newFolder();
  writeFileSync(
    join(folder, 'stream-scaling.csv'),
    'machine,coresPerNode,kernel,cores,GBps\nbox,4,copy,1,fast\n',
  );
  expect(await validate(folder)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('stream-scaling.csv:2: no usable value in the column GBps'),
  });
});
