import type { VNode } from 'preact';
import { capitalised, eitherOf } from '../../core/support/words.js';
import { inWords } from '../../report/describe.js';
import { CHARTS, type StateOutline } from '../definitions.js';

const [WIDTH, ROW] = [300, 31];
const BOX = { width: 140, height: 22 };

/** States stand in a column. An arrow to the next state is straight, and others curve: down on the right, up on the left. */
function arrowPath(from: number, to: number): string {
  const [start, end] = [from, to].map((state) => (state + 0.5) * ROW);
  if (to === from + 1) return `M${WIDTH / 2} ${start + BOX.height / 2}V${end - BOX.height / 2}`;
  const side = to > from ? 1 : -1;
  const x = (WIDTH + side * BOX.width) / 2;
  const bulge = x + side * (16 + 15 * Math.abs(to - from));
  return `M${x} ${start + 4 * side}C${bulge} ${start + 4 * side} ${bulge} ${end - 4 * side} ${x} ${end - 4 * side}`;
}

interface Exit {
  to: number;
  events: string[];
}

function exitsOf(states: StateOutline[], from: number): Exit[] {
  const { transitions } = states[from];
  const targets = [...new Set(transitions.map(({ target }) => target))].filter((to) => to !== from);
  return targets.map((to) => ({
    to,
    events: [
      ...new Set(
        transitions
          .filter(({ target }) => target === to)
          .map(({ event, guard }) => inWords(event || (guard ?? 'otherwise'))),
      ),
    ],
  }));
}

/** A sentence for each event. */
function describeExits(states: StateOutline[], exits: Exit[]): string {
  const events = [...new Set(exits.flatMap((exit) => exit.events))];
  const sentences = events.map((event) => {
    const targets = exits.filter((exit) => exit.events.includes(event));
    return `On “${event}” it can go to ${eitherOf(targets.map(({ to }) => `“${inWords(states[to].name)}”`))}.`;
  });
  return sentences.join(' ');
}

/** `present` is the position of the state to light, or -1. */
export function Statechart({ name, present }: { name: keyof typeof CHARTS; present: number }): VNode {
  const states = CHARTS[name];
  const state = states[present] as StateOutline | undefined;
  const arrows = [...states.keys()].flatMap((from) =>
    exitsOf(states, from).map((exit) => ({ from, ...exit })),
  );
  const leaving = arrows.filter(({ from }) => from === present);
  return (
    <figure class="statechart">
      <svg
        viewBox={`0 0 ${WIDTH} ${states.length * ROW}`}
        role="img"
        aria-label={`The ${name} statechart, in the state ${inWords(state?.name ?? 'none')}`}
      >
        {['head', 'lit-head'].map((id) => (
          <marker
            key={id}
            id={id}
            viewBox="0 0 6 6"
            refX="6"
            refY="3"
            markerWidth="6"
            markerHeight="6"
            markerUnits="userSpaceOnUse"
            orient="auto"
          >
            <path d="M0 0L6 3L0 6z" />
          </marker>
        ))}
        {[...arrows.filter(({ from }) => from !== present), ...leaving].map(({ from, to, events }) => (
          <path
            key={`${from}-${to}`}
            class={from === present ? 'arrow lit' : 'arrow'}
            d={arrowPath(from, to)}
          >
            <title>{events.join(', ')}</title>
          </path>
        ))}
        {states.map((own, index) => (
          <g key={own.name} transform={`translate(${WIDTH / 2} ${(index + 0.5) * ROW})`}>
            <title>{own.description}</title>
            <g class={index === present ? 'state lit' : 'state'}>
              <rect x={-BOX.width / 2} y={-BOX.height / 2} {...BOX} rx="7" />
              <text>{inWords(own.name)}</text>
            </g>
          </g>
        ))}
      </svg>
      <figcaption class="aside">
        {state && <b>{capitalised(inWords(state.name))}.</b>} {state?.description}{' '}
        {describeExits(states, leaving)}
      </figcaption>
    </figure>
  );
}
