/**
 * The scenario's text, and the messages about it. No message goes among the editable lines, where a browser would
 * take it for part of the text. A faulty line only gets a class, and the messages stay in sight under the editor.
 */
import { defaultKeymap, history, historyKeymap, isolateHistory } from '@codemirror/commands';
import { yaml } from '@codemirror/lang-yaml';
import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { Annotation, Compartment, type Extension } from '@codemirror/state';
import { Decoration, EditorView, keymap, lineNumbers } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import type { VNode } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { type Problem, problemsAt } from '../scenario/problems.js';
import { withText } from '../session/state.js';
import type { LabProps } from './hooks.js';

const MESSAGES_ID = 'editor-messages';

/** Marks a change that a slider made, which must not be reported back. */
const fromOutside = Annotation.define<true>();
const faultyLines = new Compartment();

const COLOURS = HighlightStyle.define([
  { tag: tags.propertyName, color: 'var(--accent)' },
  { tag: tags.comment, color: 'var(--muted)' },
]);

export function Editor({ session, state: { input, problems } }: LabProps): VNode {
  const parent = useRef<HTMLDivElement>(null);
  const messages = useRef<HTMLUListElement>(null);
  const view = useMemo(
    () =>
      createView(
        session.state.value.input.text,
        (text) => session.update((state) => withText(state, text)),
        () => messages.current?.offsetHeight ?? 0,
      ),
    [session],
  );
  useLayoutEffect(() => {
    parent.current?.append(view.dom);
    return () => view.destroy();
  }, [view]);
  useLayoutEffect(() => setText(view, input.text), [view, input.text]);

  const shown = useMemo(() => problemsAt(problems, input.text), [problems, input.text]);
  const lines = shown.flatMap(({ line }) => line ?? []);
  useLayoutEffect(
    () => view.dispatch({ effects: faultyLines.reconfigure(marksAt(lines)) }),
    [view, `${lines}`],
  );
  // New messages may cover the line that is being typed.
  useLayoutEffect(() => {
    if (view.hasFocus && shown.length > 0) view.dispatch({ scrollIntoView: true });
  }, [view, shown]);

  return (
    <div class="editor">
      <div ref={parent} />
      <ul ref={messages} id={MESSAGES_ID} class="messages" aria-label="Mistakes">
        {shown.map((problem, index) => (
          <Message key={index} problem={problem} view={view} />
        ))}
      </ul>
    </div>
  );
}

function Message({ problem, view }: { problem: Problem; view: EditorView }): VNode {
  const { line, column = 1, cause, isUnchecked } = problem;
  function goTo(number: number): void {
    const { from, to } = view.state.doc.line(number);
    view.dispatch({ selection: { anchor: Math.min(from + column - 1, to) }, scrollIntoView: true });
    view.focus();
  }
  return (
    <li class={isUnchecked ? 'message unchecked' : 'message'}>
      {line && (
        <button type="button" class="quiet" onClick={() => goTo(line)}>
          Line {line}
        </button>
      )}{' '}
      {cause}
      {isUnchecked && <i> (to be checked again once the above is mended)</i>}
    </li>
  );
}

/** `coveredHeight` is how much of the window's bottom the messages may hide. */
function createView(text: string, onEdit: (text: string) => void, coveredHeight: () => number): EditorView {
  const extensions = [
    lineNumbers(),
    history(),
    keymap.of([...defaultKeymap, ...historyKeymap]),
    yaml(),
    syntaxHighlighting(COLOURS),
    faultyLines.of([]),
    EditorView.lineWrapping,
    EditorView.scrollMargins.of(() => ({ bottom: coveredHeight() })),
    EditorView.contentAttributes.of({
      'aria-label': 'The scenario, in YAML',
      'aria-describedby': MESSAGES_ID,
    }),
    EditorView.updateListener.of(({ docChanged, transactions, state }) => {
      if (docChanged && !transactions.some((own) => own.annotation(fromOutside)))
        onEdit(state.doc.toString());
    }),
  ];
  return new EditorView({ doc: text, extensions });
}

function marksAt(lines: number[]): Extension {
  const faulty = Decoration.line({ class: 'faulty' });
  return [
    EditorView.contentAttributes.of({ 'aria-invalid': String(lines.length > 0) }),
    EditorView.decorations.compute(['doc'], ({ doc }) => {
      const present = [...new Set(lines)].filter((line) => line <= doc.lines);
      return Decoration.set(
        present.map((line) => faulty.range(doc.line(line).from)),
        true,
      );
    }),
  ];
}

/** Replaces only what differs, so that the cursor and the scroll stay where they are. Undo takes it back alone. */
function setText(view: EditorView, text: string): void {
  const [old, wanted] = [view.state.doc, view.state.toText(text)].map(String);
  if (old === wanted) return;
  const shorter = Math.min(old.length, wanted.length);
  let [head, tail] = [0, 0];
  while (head < shorter && old[head] === wanted[head]) head++;
  while (head + tail < shorter && old.at(-1 - tail) === wanted.at(-1 - tail)) tail++;
  const changes = { from: head, to: old.length - tail, insert: wanted.slice(head, wanted.length - tail) };
  view.dispatch({ changes, annotations: [fromOutside.of(true), isolateHistory.of('full')] });
}
