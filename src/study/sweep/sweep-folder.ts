/** Checks a sweep and its folder against each other, and finds each point's place there. */
import { pathOf, type ScenarioDocument, valueAt } from '../../core/scenario/document.js';
import { type Grid, type GridOptions, gridOf } from './grid.js';
import { currentValues, differingKeys } from './identity.js';
import { firstFormatPoints } from './migrate.js';
import { type PointAddress, PointIndex } from './point-index.js';
import { REVISION } from './revisions.js';
import { RunStore } from './run-store.js';
import {
  differentStudy,
  type Marker,
  markerOf,
  markFolder,
  markMigrated,
  removeDrafts,
} from './study-folder.js';

/** All that a sweep and its reports put in their folder. */
export const SWEEP_FILES =
  /^(runs|points|superseded|slurm|results\.csv|summary\.csv|scenario\.yaml|report\.html|.*\.svg)$/i;
const IDENTITY = 'sweep';
/** A study stays the same with other policies, or with the longer runs that a warning has asked for. */
const FREE_KEYS = ['--policy', 'run.jobs', 'run.warmup'];

export interface SweepRequest {
  document: ScenarioDocument;
  /** The folder that keeps the runs. Those that it has already are not run again. */
  out: string;
}

export interface SweepFolder {
  store: RunStore;
  /** Of each of the grid's points. */
  addresses: PointAddress[];
}

/** The request's grid. A folder that an earlier release began keeps that release's defaults. */
export async function gridFor({ document, out }: SweepRequest, options: GridOptions): Promise<Grid> {
  const current = await gridOf(document, options);
  const revision = markerOf(out)?.beganAt ?? REVISION;
  if (revision === REVISION) return current;

  const grid = await gridOf(document, { ...options, revision });
  const kept = grid.points.flatMap(({ inputs, scenario }, point) =>
    differingKeys(currentValues(inputs), currentValues(current.points[point].inputs)).map(
      (key) => `${key} = ${valueAt(scenario, pathOf(key))}`,
    ),
  );
  if (kept.length > 0) {
    const values = [...new Set(kept)].join(', ');
    grid.notes.push(`the folder keeps the defaults that it began with (${values}); a new one gets today's`);
  }
  return grid;
}

/** A stage's folder lies in that of a larger study, which has been checked, so it takes any grid. */
export async function openFolder(request: SweepRequest, grid: Grid, isStage = false): Promise<SweepFolder> {
  const { document, out } = request;
  const marker = markFolder(out, { name: grid.name, identity: IDENTITY, writes: SWEEP_FILES });
  const isMigrated = marker.identity === IDENTITY;
  const migrating = isMigrated ? [] : await firstFormatPoints(out, marker.identity, { document, grid });
  if (!migrating && !isStage) throw differentStudy(out, marker, whyUnknown(marker));

  const store = new RunStore(out);
  const index = new PointIndex(out);
  if (!isMigrated && migrating) {
    for (const [point, stored] of migrating.entries()) index.put(point, stored);
    markMigrated(out, marker, IDENTITY);
  }
  const key = isStage ? undefined : changedFixedKey(grid, index);
  if (key) throw differentStudy(out, marker, `its ${key} is not the same, and only swept keys may change`);

  await Promise.all([
    removeDrafts(out, SWEEP_FILES),
    ...[store.runsFolder, index.pointsFolder].map((folder) => removeDrafts(folder, /\.json$/)),
  ]);
  return { store, addresses: grid.points.map(({ inputs }) => index.addressOf(inputs)) };
}

function whyUnknown({ formatVersion, numapool }: Marker): string {
  if (formatVersion > 1) return 'another command made it';
  return `a value or a file is not the same (what numapool ${numapool} left unfinished must be resumed once as it was)`;
}

/**
 * A key that the grid does not sweep, and in which it differs from every stored point. The request is then
 * another study, whose tables would replace this one's.
 */
function changedFixedKey({ points, sweptKeys }: Grid, index: PointIndex): string | undefined {
  const [first, ...others] = points.map(({ inputs }) => currentValues(inputs));
  // Defaults can follow a swept key, as INIT work follows the presence of a log.
  const free = [
    ...new Set([...FREE_KEYS, ...sweptKeys, ...others.flatMap((other) => differingKeys(first, other))]),
  ];
  const isFixed = (key: string): boolean => !free.some((part) => key === part || key.startsWith(`${part}.`));
  const changes = index.values.map((stored) => differingKeys(stored, first).filter(isFixed));
  return changes.sort((one, other) => one.length - other.length)[0]?.[0];
}
