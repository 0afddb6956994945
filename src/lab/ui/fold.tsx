import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';

/** Its content costs nothing until it is opened. */
export function Fold({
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
