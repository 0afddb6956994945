import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { problemsIn } from '../scenario/problems.js';
import { withText } from '../session/state.js';
import type { LabProps } from './hooks.js';
import { YamlEditor } from './yaml-editor.js';

export function Editor({ session, state: { input, problem, outline } }: LabProps): VNode {
  const parent = useRef<HTMLDivElement>(null);
  const editor = useRef<YamlEditor | null>(null);
  useLayoutEffect(() => {
    const onEdit = (text: string): void => session.update((state) => withText(state, text));
    editor.current = new YamlEditor(parent.current as HTMLElement, session.state.value.input.text, onEdit);
    return () => editor.current?.destroy();
  }, [session]);
  useLayoutEffect(() => editor.current?.setText(input.text), [input.text]);
  useLayoutEffect(
    () => editor.current?.showProblems(problem ? problemsIn(problem, input.file) : []),
    [problem, input.file],
  );
  return (
    <div class="editor">
      <div ref={parent} />
      {outline?.notes.map((note) => (
        <p key={note} class="aside">
          {note}
        </p>
      ))}
    </div>
  );
}
