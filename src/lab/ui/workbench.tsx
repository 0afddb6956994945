/** What is there on demand: the rules, the whole scenario, the machine in words, and ways to keep the work. */
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { shellWord } from '../../core/support/shell-word.js';
import { allOf } from '../../core/support/words.js';
import { labHtml } from '../html.js';
import { hashOf } from '../scenario/link.js';
import { addressOf } from '../session/address.js';
import { MessageControls, Rules } from './controls.js';
import { FileButton } from './drop-zone.js';
import { Editor } from './editor.js';
import { Fold } from './fold.js';
import type { LabProps } from './hooks.js';
import { MachineTable } from './machine-table.js';
import { BUNDLE, CONTENTS } from './page.js';

export function openEditor(): void {
  const fold = document.querySelector('details[data-title="Scenario"]') as HTMLDetailsElement;
  fold.open = true;
  fold.querySelector('summary')?.focus();
  requestAnimationFrame(() => fold.scrollIntoView());
}

export function Workbench(props: LabProps): VNode {
  return (
    <section class="workbench" aria-label="More">
      <Fold title="Messages" hint="balancing, loss and the cost of reading">
        <MessageControls {...props} />
      </Fold>
      <Fold title="Rules" hint="how jobs are placed and scheduled">
        <Rules {...props} />
      </Fold>
      <Fold title="Scenario" hint="edit the whole YAML">
        <Editor {...props} />
      </Fold>
      <Fold title="Pools and jobs" hint="the picture as a table">
        <MachineTable player={props.session.player} />
      </Fold>
      <Fold title="Keep it" hint="a link, a file or this page; or open your own">
        <Keeping {...props} />
      </Fold>
    </section>
  );
}

/** Not the original's name, so that the command cannot run the unchanged file by mistake. */
const savedName = (file: string, extension: string): string =>
  `lab-${file.replace(/^lab-|\.[^.]*$/g, '').replace(/[^\p{L}\p{N}_.-]/gu, '_')}.${extension}`;

function download(name: string, type: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  URL.revokeObjectURL(href);
}

function Keeping({ session, state: { input, outline } }: LabProps): VNode {
  const [news, setNews] = useState('');
  const name = savedName(input.file, 'yaml');
  const command = `numapool run ${shellWord(name)}`;
  const { system, workload } = outline?.scenario ?? {};
  const named = [system?.topology, system?.distances, workload?.trace].filter(
    (file) => typeof file === 'string',
  );
  async function copy(what: string, text: string): Promise<void> {
    try {
      await navigator.clipboard.writeText(text);
      setNews(`The ${what} is copied.`);
    } catch {
      setNews(`The browser would not copy the ${what}. Here it is: ${text}`);
    }
  }
  return (
    <div class="keeping">
      <div class="buttons">
        <button type="button" onClick={() => copy('link', addressOf(session))}>
          Copy the link
        </button>
        <button type="button" onClick={() => download(name, 'application/yaml', input.text)}>
          Download the YAML
        </button>
        <button type="button" onClick={() => copy('command', command)}>
          Copy the command
        </button>
        <button
          type="button"
          onClick={() => download(savedName(input.file, 'html'), 'text/html', labHtml(BUNDLE, input))}
        >
          Save this page
        </button>
        <FileButton session={session} />
      </div>
      <p role="status" class="aside">
        {news}
      </p>
      <p class="aside">
        With the downloaded file, <code>{command}</code> gives the same fingerprint.
        {named.length > 0 &&
          ` It also needs ${allOf(named)}, where the YAML says. A link does not hold files.`}
      </p>
      <p class="aside">
        A saved page works offline and opens on this scenario.
        {input.files.size > 0 && ` It holds ${allOf([...input.files.keys()])}.`}
        {CONTENTS.own && CONTENTS.own.text !== input.text && (
          <>
            {' '}
            You can also <a href={hashOf({})}>return to the original of {CONTENTS.own.file}</a>.
          </>
        )}
      </p>
      <p class="aside">
        You can drop a scenario, a job log, or the output of lscpu, numactl or hwloc anywhere on this page.
      </p>
    </div>
  );
}
