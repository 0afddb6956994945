/** Describes each statechart in Markdown, as a Mermaid diagram and a list of its transitions. */
import { readdirSync, readFileSync } from 'node:fs';
import { tabulate } from '../dist/src/core/statechart/table.js';

const fromRoot = (path) => new URL(`../${path}`, import.meta.url);
const MAIN_CHARTS = ['job', 'coordinator', 'local-job', 'processor', 'run-queue'];

export async function diagrams() {
  const names = readdirSync(fromRoot('machines')).map((file) => file.replace('.ts', ''));
  const sections = [];
  for (const name of new Set([...MAIN_CHARTS, ...names])) {
    const exported = Object.values(await import(fromRoot(`dist/machines/${name}.js`)));
    const machine = exported.find((value) => value?.root);
    if (!machine) continue;
    const { states } = tabulate(machine);
    const transitions = transitionsOf(states);
    sections.push(`### ${name}`, purposeOf(name), diagram(states[0].name, transitions), listing(transitions));
  }
  return sections.join('\n\n');
}

/** The first documentation comment of the chart's file. */
function purposeOf(name) {
  const [, comment] = /\/\*\*(.*?)\*\//s.exec(readFileSync(fromRoot(`machines/${name}.ts`), 'utf8'));
  return comment.replace(/^ \* ?/gm, '').trim();
}

/** `to` is undefined where the state stays as it is, and `event` is empty where none is needed. */
function transitionsOf(states) {
  return states.flatMap(({ name, on, always }) =>
    [...on, ['', always]].flatMap(([event, transitions]) =>
      transitions.map(({ guard, target, actions }) => ({
        from: name,
        to: states[target]?.name,
        event,
        guard,
        actions,
      })),
    ),
  );
}

/**
 * Mermaid lets long labels, and those of loops, cover each other. So an arrow has only its events, and an event that
 * leads back to its state is listed inside the state, as UML lists internal transitions.
 */
function diagram(initial, transitions) {
  const labels = new Map();
  for (const { from, to = from, event } of transitions) {
    const subject = to === from ? from : `${from} --> ${to}`;
    labels.set(subject, (labels.get(subject) ?? new Set(to === from ? [from] : [])).add(event));
  }
  const lines = [...labels].flatMap(([subject, texts]) => {
    const [first, ...rest] = [...texts].filter(Boolean);
    if (!subject.includes('-->')) return [first, rest.join('<br>')].map((text) => `${subject}: ${text}`);
    return first ? `${subject}: ${[first, ...rest].join('<br>')}` : subject;
  });
  return [
    '```mermaid',
    'stateDiagram-v2',
    ...[`[*] --> ${initial}`, ...lines].map((line) => `  ${line}`),
    '```',
  ].join('\n');
}

/** In UML's notation. */
function listing(transitions) {
  const lines = transitions.map(({ from, event, guard, actions, to }) =>
    [
      `${from}:`,
      event,
      guard && `[${guard}]`,
      actions.length > 0 && `/ ${actions.join(', ')}`,
      to && `→ ${to}`,
    ]
      .filter(Boolean)
      .join(' '),
  );
  return ['```text', ...lines, '```'].join('\n');
}
