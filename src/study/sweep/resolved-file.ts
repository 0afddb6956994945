/** A sweep file with its defaults filled in, which gives the same points from any folder. */
import { pathOf, type ScenarioDocument, type Setting, valueAt } from '../../core/scenario/document.js';
import { parseScenario } from '../../core/scenario/time-unit.js';
import type { Scenario } from '../../core/schema/scenario.js';
import type { SweepSettings } from '../../core/schema/sweep.js';
import type { Axis, Choice } from './axes.js';
import { VARIANT_KEY } from './types.js';

export function resolvedFile(
  base: ScenarioDocument,
  axes: Axis[],
  settings: SweepSettings,
  scenarios: Scenario[],
): Record<string, unknown> {
  // Applying a setting makes the paths in it absolute.
  const settled = (setting: Setting): unknown =>
    valueAt(base.with([setting]).data, pathOf(setting.key)) ?? null;
  const variant = ({ label, settings }: Choice): unknown[] => [
    label,
    Object.fromEntries(settings.map((setting) => [setting.key, settled(setting)])),
  ];
  const block = axes.flatMap(({ key, choices }) => {
    if (key === VARIANT_KEY) return [['variants', Object.fromEntries(choices.map(variant))]];
    // Policies set no key, and a scenario never names code.
    return choices[0].settings.length > 0 ? [[key, choices.map(({ settings }) => settled(settings[0]))]] : [];
  });
  const sweep = { ...Object.fromEntries(block), ...settings };
  return { name: base.source.defaultName, ...sectionsOf(base, axes, scenarios), sweep };
}

function sectionsOf(base: ScenarioDocument, axes: Axis[], scenarios: Scenario[]): object {
  const setsMachine = axes.some(({ choices }) =>
    choices.some(({ settings }) => settings.some(({ key }) => /^system(\.topology|$)/.test(key))),
  );
  const written = (setsMachine ? base : withRecordedHost(base, scenarios[0])).data;
  const sections = parseScenario(written).data;
  // Without the keys that the sweep supplies, the rest may be no scenario. It then stays as written.
  if (!sections) return written as object;

  // Some defaults depend on the log or the machine. One that differs between points must stay a default.
  for (const name of ['workload', 'overheads', 'run'] as const) {
    const section: Record<string, unknown> = sections[name];
    for (const key of Object.keys(scenarios[0][name])) {
      const isGiven = valueAt(base.data, [name, key]) !== undefined;
      if (isGiven || axes.some((axis) => axis.key === `${name}.${key}`)) continue;
      const [value, ...others] = new Set(scenarios.map((scenario) => valueAt(scenario, [name, key])));
      if (others.length > 0) delete section[key];
      else if (typeof value !== 'object') section[key] = value;
    }
  }
  return sections;
}

/** On another computer, `topology: host` would be another machine. */
function withRecordedHost(base: ScenarioDocument, { system: { topology } }: Scenario): ScenarioDocument {
  const isHost =
    typeof valueAt(base.data, ['system', 'topology']) === 'string' && typeof topology === 'object';
  return isHost
    ? base.with([{ key: 'system.topology', value: topology, origin: 'sweep', directory: '.' }])
    : base;
}
