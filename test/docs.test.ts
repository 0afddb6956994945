import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { planOf } from '../dist/src/core/scenario/plan.js';
import { readDocument } from '../dist/src/shell/scenarios.js';
import { gridOf } from '../dist/src/study/sweep/grid.js';
import { generatedFiles } from '../scripts/generated.mjs';
import { ROOT, start } from './helpers/cli.js';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const filesIn = (folder, ending) =>
  readdirSync(join(ROOT, folder), { recursive: true }).flatMap((name) =>
    name.endsWith(ending) ? join(folder, name) : [],
  );

test('generated files are current; `npm run generate` renews them', async () => {
  for (const [path, text] of Object.entries(await generatedFiles())) expect(read(path), path).toBe(text);
});

test.each(filesIn('scenarios', '.yaml'))('%s is valid', async (path) => {
  const asWritten = await readDocument(join(ROOT, path));
  // Studies of public logs name files that users fetch themselves, so a shipped log stands in.
  const log = {
    key: 'workload.trace',
    value: 'scenarios/logs/synthetic.swf',
    origin: 'test',
    directory: ROOT,
  };
  const document = asWritten.with(asWritten.data.workload?.trace ? [log] : []);
  const checked = document.data.sweep ? (await gridOf(document)).points : (await planOf(document)).poolSizes;
  expect(checked.length).toBeGreaterThan(0);
});

/** As GitHub makes them from a page's headings. */
function anchorsOf(path) {
  return [...read(path).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

test('every link in the manual leads to a file, and to a heading in it', () => {
  const broken = ['README.md', ...filesIn('docs', '.md')].flatMap((page) =>
    [...read(page).matchAll(/\]\(([^)#:]*)(?:#([^)]+))?\)/g)].flatMap(([link, file, anchor]) => {
      const path = file ? join(dirname(page), file) : page;
      const isThere = existsSync(join(ROOT, path)) && (!anchor || anchorsOf(path).includes(anchor));
      return isThere ? [] : `${page}: ${link}`;
    }),
  );
  expect(broken).toEqual([]);
});

test("the library's example runs", async () => {
  const [, source] = /## The library.*?```js\n(.*?)```/s.exec(read('docs/policies.md'));
  const { code, stdout } = await start(process.execPath, ['--input-type=module', '-e', source]).done;
  expect([code, stdout]).toEqual([0, expect.stringMatching(/^ok \d+/)]);
});

test('the index lists every page', () => {
  const pages = readdirSync(join(ROOT, 'docs')).filter(
    (name) => name.endsWith('.md') && name !== 'README.md',
  );
  expect(pages.filter((name) => !read('docs/README.md').includes(`](${name})`))).toEqual([]);
});
