import type { VNode } from 'preact';
import { RULES } from '../definitions.js';
import { valueIn, withSliderAt, withValues } from '../session/state.js';
import type { LabProps } from './hooks.js';

export function Controls({ session, state }: LabProps): VNode {
  return (
    <section class="sliders" aria-label="Settings">
      {state.outline?.sliders.map(({ name, hint, stops, at }) => {
        const last = stops.length - 1;
        const stop = Math.min(state.moved[name] ?? at, last);
        return (
          <label key={name}>
            <span>{name}</span>
            <b aria-hidden="true">{stops[stop].label}</b>
            <input
              type="range"
              max={last}
              value={stop}
              disabled={last === 0}
              aria-description={hint}
              aria-valuetext={stops[stop].label}
              style={{ '--filled': stop / Math.max(1, last) }}
              onInput={({ currentTarget }) =>
                session.update((now) => withSliderAt(now, name, currentTarget.valueAsNumber))
              }
            />
            <small aria-hidden="true">{hint}</small>
          </label>
        );
      })}
    </section>
  );
}

export function Rules({ session, state }: LabProps): VNode {
  return (
    <div class="rules">
      {RULES.map(({ key, label, description, choices }) => {
        const choose = (index: number): void =>
          session.update((now) => withValues(now, { [key]: choices[index] }));
        return (
          <label key={key} title={description}>
            <span>{label}</span>
            <select
              value={String(valueIn(state, key))}
              onChange={({ currentTarget }) => choose(currentTarget.selectedIndex)}
            >
              {choices.map((choice) => (
                <option key={choice} value={String(choice)}>
                  {String(choice)}
                </option>
              ))}
            </select>
          </label>
        );
      })}
    </div>
  );
}
