/** A folder belongs to one study, which its `study.json` names. */
import { existsSync, linkSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import type { ScenarioDocument } from '../../core/scenario/document.js';
import { fileProblem, InputError } from '../../core/support/errors.js';
import { quote } from '../../core/support/words.js';
import { makeFolder } from '../../shell/files/make-folder.js';
import { writeAtomically } from '../../shell/files/output-file.js';
import { VERSION } from './identity.js';
import { REVISION, withDefaultsOf } from './revisions.js';

const MARKER = 'study.json';
const FORMAT_VERSION = 2;
const DRAFT = /(\.[0-9a-f]{8}\.partial)+$/;
/** Ample for another process to finish writing a file. */
const DRAFT_MILLISECONDS = 500;
const ADVICE = 'choose another folder';

export interface Claim {
  name: string;
  /** The kind of study. */
  identity: string;
  /** Matches the names that the study writes in its folder. */
  writes: RegExp;
}

export interface Marker {
  formatVersion: number;
  /** The last version to change the marker. It decides nothing. */
  numapool: string;
  name: string;
  identity: string;
  /** The revision that began the study, whose defaults it keeps. */
  beganAt: number;
}

/** Makes the folder this study's, or checks that it is already. */
export function claimFolder(folder: string, claim: Claim): void {
  const marker = markFolder(folder, claim);
  if (marker.identity !== claim.identity) throw differentStudy(folder, marker, 'another command made it');
}

/** Marks the folder as this study's unless it has a marker. Returns the marker that it then has. */
export function markFolder(folder: string, { name, identity, writes }: Claim): Marker {
  makeFolder(folder);
  // Listed first: another process that claims the folder meanwhile writes its marker before anything else.
  const inTheWay = entriesOf(folder).find((entry) => writes.test(entry));
  if (!existsSync(join(folder, MARKER))) {
    if (inTheWay) throw new InputError(`${folder}: holds ${inTheWay}, which would be overwritten; ${ADVICE}`);
    createOnce(join(folder, MARKER), markerText({ name, identity, beganAt: REVISION }));
  }
  return markerOf(folder) as Marker;
}

/** Marks a folder of the first format as migrated, under the identity of its kind of study. */
export function markMigrated(folder: string, marker: Marker, identity: string): void {
  writeAtomically(join(folder, MARKER), markerText({ ...marker, identity }));
}

export function differentStudy(folder: string, { name }: Marker, why: string): InputError {
  return new InputError(`${folder}: holds a different study, ${quote(String(name))}: ${why}; ${ADVICE}`);
}

/** Gives the keys that a document leaves out the defaults with which the folder's study began. */
export function withStoredDefaults(document: ScenarioDocument, folder: string): ScenarioDocument {
  return withDefaultsOf(markerOf(folder)?.beganAt ?? REVISION, document);
}

/** Undefined if the folder has no study yet. */
export function markerOf(folder: string): Marker | undefined {
  const file = join(folder, MARKER);
  if (!existsSync(file)) return undefined;
  const marker = readMarker(file);
  if (marker.formatVersion <= FORMAT_VERSION && marker.beganAt <= REVISION) return marker;
  const maker = `numapool ${marker.numapool} in format ${marker.formatVersion}`;
  throw new InputError(
    `${folder}: holds a study made by ${maker}, which this version cannot resume; ${ADVICE}`,
  );
}

function markerText({ name, identity, beganAt }: Pick<Marker, 'name' | 'identity' | 'beganAt'>): string {
  const marker: Marker = { formatVersion: FORMAT_VERSION, numapool: VERSION, name, identity, beganAt };
  return `${JSON.stringify(marker, null, 2)}\n`;
}

/** Removes what a killed process left half-written, of the files whose names match. */
export async function removeDrafts(folder: string, writes: RegExp): Promise<void> {
  const isOwn = (name: string): boolean => name === MARKER || writes.test(name);
  const drafts = entriesOf(folder).filter((entry) => DRAFT.test(entry) && isOwn(entry.replace(DRAFT, '')));
  if (drafts.length > 0) await setTimeout(DRAFT_MILLISECONDS);
  for (const draft of drafts) rmSync(join(folder, draft), { force: true });
}

export function entriesOf(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch (error) {
    throw new InputError(`${folder}: cannot be read: ${fileProblem(error)}`);
  }
}

/** Of two processes that try at once, the first wins: a link, unlike a rename, never replaces a file. */
export function createOnce(file: string, text: string): void {
  const draft = `${file}.${crypto.randomUUID().slice(0, 8)}.partial`;
  writeAtomically(draft, text);
  try {
    linkSync(draft, file);
  } catch {
    // Some file systems have no links.
    if (!existsSync(file)) renameSync(draft, file);
  }
  rmSync(draft, { force: true });
}

function readMarker(marker: string): Marker {
  try {
    const found = { beganAt: 1, ...JSON.parse(readFileSync(marker, 'utf8')) };
    if (typeof found.identity === 'string') return found;
  } catch {
    // The message below covers a file that cannot be read, too.
  }
  throw new InputError(
    `${marker}: is damaged or not numapool's, so the folder's study is unknown; ${ADVICE}`,
  );
}
