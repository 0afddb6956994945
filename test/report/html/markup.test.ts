import { expect, test } from 'vitest';
import { prose } from '../../../dist/src/report/html/markup.js';

test.each([
  ['`tune` and `a <b>` differ', '<code>tune</code> and <code>a &lt;b&gt;</code> differ'],
  ['`run "x"` it', '<code>run &quot;x&quot;</code> it'],
  ['the class "`a`" is `run`', 'the class &quot;`a`&quot; is <code>run</code>'],
  ['`<i> is not closed', '`&lt;i&gt; is not closed'],
])('in the message %s, only its own backticks mark code', (text, html) => {
  expect(prose(text).source).toBe(html);
});
