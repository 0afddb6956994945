/** What is there on demand: the rules, the whole scenario, the machine in words, and ways to keep the work. */
import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Rules } from './controls.js';
import { Editor } from './editor.js';
import type { LabProps } from './hooks.js';
import { Keeping } from './keeping.js';
import { MachineTable } from './machine-table.js';

export function openEditor(): void {
  const fold = document.querySelector('details[data-title="Scenario"]') as HTMLDetailsElement;
  fold.open = true;
  fold.querySelector('summary')?.focus();
  requestAnimationFrame(() => fold.scrollIntoView());
}

/** Its content costs nothing until it is opened. */
function Fold({
  title,
  hint,
  children,
}: {
  title: string;
  hint: string;
  children: ComponentChildren;
}): VNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <details data-title={title} onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>
        {title} <span class="hint">{hint}</span>
      </summary>
      {isOpen && children}
    </details>
  );
}

export function Workbench(props: LabProps): VNode {
  return (
    <section class="workbench" aria-label="More">
      <Fold title="Rules" hint="how jobs are placed and scheduled">
        <Rules {...props} />
      </Fold>
      <Fold title="Scenario" hint="edit the whole YAML">
        <Editor {...props} />
      </Fold>
      <Fold title="Pools and jobs" hint="the picture as a table">
        <MachineTable player={props.session.player} />
      </Fold>
      <Fold title="Keep it" hint="a link, the file or the command; or open your own">
        <Keeping {...props} />
      </Fold>
    </section>
  );
}
