/** Finds the points that a sweep folder of release 0.1.0 holds. */
import { join } from 'node:path';
import { pathOf, type ScenarioDocument, valueAt } from '../../core/scenario/document.js';
import type { Scenario } from '../../core/schema/scenario.js';
import { InputError } from '../../core/support/errors.js';
import { readDocument } from '../../shell/scenarios.js';
import { firstFormatDigest, firstFormatScenario } from './first-format.js';
import { type Grid, gridOf } from './grid.js';
import { digestOf, FILE_KEYS, inputsOf } from './identity.js';
import type { StoredPoint } from './point-index.js';

/** Searching the smaller grids of a larger one than this would take too long. */
const MOST_POINTS_SEARCHED = 200;

/** The folder's points in their order, or undefined if no grid that can be thought of has its identity. */
export async function firstFormatPoints(
  folder: string,
  identity: string,
  requested: { document: ScenarioDocument; grid: Grid },
): Promise<StoredPoint[] | undefined> {
  for await (const { scenarios, digests, until } of candidates(folder, requested.document, requested.grid)) {
    if (digestOf([digests, until]) !== identity) continue;
    return Promise.all(
      scenarios.map(async (scenario) => ({ ...(await inputsOf(firstFormatScenario(scenario))), identity })),
    );
  }
  return undefined;
}

interface Candidate {
  scenarios: Scenario[];
  digests: string[];
  until: Grid['until'];
}

async function* candidates(
  folder: string,
  document: ScenarioDocument,
  grid: Grid,
): AsyncGenerator<Candidate> {
  const points = grid.points.filter(({ policy }) => !policy);
  const scenarios = points.map(({ scenario }) => scenario);
  yield await candidateOf(scenarios, grid.until);

  // The file's paths are absolute, so after a move only the request knows where the log and the machine are.
  const files = FILE_KEYS.map((key) => ({ key, value: valueAt(document.data, pathOf(key)) }))
    .filter(({ value }) => typeof value === 'string')
    .map((setting) => ({ ...setting, origin: folder, directory: '.' }));
  for (const settings of [[], files]) {
    const stored = await readDocument(join(folder, 'scenario.yaml'))
      .then((written) => gridOf(written.with(settings), { revision: 1 }))
      .catch((error) => {
        if (!(error instanceof InputError)) throw error;
      });
    if (!stored) continue;
    yield await candidateOf(
      stored.points.map(({ scenario }) => scenario),
      stored.until,
    );
  }

  // An unfinished sweep left no file. The request may be that sweep with more replications, or a longer list.
  if (points.length > MOST_POINTS_SEARCHED) return;
  for (let replications = scenarios[0]?.run.replications ?? 0; replications > 0; replications--) {
    const fewer = scenarios.map((scenario) => ({ ...scenario, run: { ...scenario.run, replications } }));
    const whole = await candidateOf(fewer, grid.until);
    for (const { key, values } of grid.axes) {
      for (let length = values.length; length > 0; length--) {
        const isKept = (_: unknown, index: number): boolean =>
          values.indexOf(points[index].values[key]) < length;
        yield { ...whole, scenarios: fewer.filter(isKept), digests: whole.digests.filter(isKept) };
      }
    }
  }
}

async function candidateOf(scenarios: Scenario[], until: Grid['until']): Promise<Candidate> {
  return { scenarios, digests: await Promise.all(scenarios.map(firstFormatDigest)), until };
}
