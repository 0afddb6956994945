import type { VNode } from 'preact';
import { withUnit } from '../../core/scenario/time-unit.js';
import { BALANCER, RULES, type Rule } from '../definitions.js';
import type { Slider } from '../scenario/sliders.js';
import { valueIn, withSliderAt, withValues } from '../session/state.js';
import type { LabProps } from './hooks.js';

export function Controls(props: LabProps): VNode {
  return (
    <section class="sliders" aria-label="Settings">
      {props.state.outline?.sliders.map(
        (slider) => !slider.isFolded && <SliderControl key={slider.name} {...props} slider={slider} />,
      )}
    </section>
  );
}

export function Rules(props: LabProps): VNode {
  return (
    <div class="rules">
      {RULES.map((rule) => (
        <RuleControl key={rule.key} {...props} rule={rule} />
      ))}
    </div>
  );
}

/** The settings that need a latency. */
export function MessageControls(props: LabProps): VNode {
  const { outline, addedLatency } = props.state;
  const isAdded = outline && addedLatency && addedLatency === valueIn(props.state, 'coordination.latency');
  return (
    <div class="message-controls">
      <div class="sliders">
        <RuleControl {...props} rule={BALANCER} />
        {outline?.sliders.map(
          (slider) => slider.isFolded && <SliderControl key={slider.name} {...props} slider={slider} />,
        )}
      </div>
      <div role="status">
        {isAdded && (
          <p class="remark">
            These settings need messages that take time, so the latency is now{' '}
            {withUnit(addedLatency, outline.scenario)}.
          </p>
        )}
      </div>
    </div>
  );
}

function SliderControl({ session, state, slider }: LabProps & { slider: Slider }): VNode {
  const { name, hint, stops, at } = slider;
  const last = stops.length - 1;
  const stop = Math.min(state.moved[name] ?? at, last);
  return (
    <label>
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
}

function RuleControl({ session, state, rule }: LabProps & { rule: Rule }): VNode {
  const { key, label, description, choices } = rule;
  const choose = (index: number): void => session.update((now) => withValues(now, { [key]: choices[index] }));
  return (
    <label class="rule" title={description}>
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
}
