import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { yaml } from '@codemirror/lang-yaml';
import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { Annotation, StateEffect, StateField, type Text } from '@codemirror/state';
import {
  Decoration,
  type DecorationSet,
  EditorView,
  keymap,
  lineNumbers,
  WidgetType,
} from '@codemirror/view';
import { tags } from '@lezer/highlight';
import type { Problem } from '../scenario/problems.js';

/** Marks a change that a slider made, which must not be reported back. */
const fromOutside = Annotation.define<true>();
const setProblems = StateEffect.define<Problem[]>();

class Message extends WidgetType {
  constructor(private readonly text: string) {
    super();
  }

  toDOM(): HTMLElement {
    return Object.assign(document.createElement('div'), { className: 'message', textContent: this.text });
  }
}

/** Each message stands under its line. One that names no line stands under the last. */
function decorationsOf(problems: Problem[], text: Text): DecorationSet {
  const ranges = problems.flatMap(({ message, line: number }) => {
    const { from, to } = text.line(Math.min(number ?? Infinity, text.lines));
    const below = Decoration.widget({ widget: new Message(message), block: true, side: 1 }).range(to);
    return number === undefined ? below : [Decoration.line({ class: 'faulty' }).range(from), below];
  });
  return Decoration.set(ranges, true);
}

const problemsField = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(decorations, { effects, changes, newDoc }) {
    const news = effects.find((effect) => effect.is(setProblems));
    return news ? decorationsOf(news.value, newDoc) : decorations.map(changes);
  },
  provide: (field) => EditorView.decorations.from(field),
});

const colours = HighlightStyle.define([
  { tag: tags.propertyName, color: 'var(--accent)' },
  { tag: tags.comment, color: 'var(--muted)' },
]);

export class YamlEditor {
  private readonly view: EditorView;

  constructor(parent: HTMLElement, text: string, onEdit: (text: string) => void) {
    const extensions = [
      lineNumbers(),
      history(),
      keymap.of([...defaultKeymap, ...historyKeymap]),
      yaml(),
      syntaxHighlighting(colours),
      problemsField,
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ 'aria-label': 'The scenario, in YAML' }),
      EditorView.updateListener.of(({ docChanged, transactions, state }) => {
        if (docChanged && !transactions.some((own) => own.annotation(fromOutside)))
          onEdit(state.doc.toString());
      }),
    ];
    this.view = new EditorView({ parent, doc: text, extensions });
  }

  /** Replaces only what differs, so that the cursor and the scroll stay where they are. */
  setText(text: string): void {
    const [old, wanted] = [this.view.state.doc, this.view.state.toText(text)].map(String);
    if (old === wanted) return;
    const shorter = Math.min(old.length, wanted.length);
    let [head, tail] = [0, 0];
    while (head < shorter && old[head] === wanted[head]) head++;
    while (head + tail < shorter && old.at(-1 - tail) === wanted.at(-1 - tail)) tail++;
    const changes = { from: head, to: old.length - tail, insert: wanted.slice(head, wanted.length - tail) };
    this.view.dispatch({ changes, annotations: fromOutside.of(true) });
  }

  showProblems(problems: Problem[]): void {
    this.view.dispatch({ effects: setProblems.of(problems) });
  }

  destroy(): void {
    this.view.destroy();
  }
}
