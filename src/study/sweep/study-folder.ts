/** A folder belongs to one study, which its `study.json` names. */
import {
  existsSync,
  linkSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { codeOf, fileProblem, InputError, RunError } from '../../support/errors.js';
import { writeAtomically } from '../../support/output-file.js';
import { quote } from '../../support/words.js';
import { VERSION } from './identity.js';

const MARKER = 'study.json';
const FORMAT_VERSION = 1;
const DRAFT = /(\.[0-9a-f]{8}\.partial)+$/;
/** Ample for another process to finish writing a file. */
const DRAFT_MILLISECONDS = 500;
const ADVICE = 'choose another folder';

export interface Claim {
  name: string;
  identity: string;
  /** Matches the names that the study writes in its folder. */
  writes: RegExp;
}

/** Makes the folder this study's, or checks that it is already. */
export function claimFolder(folder: string, { name, identity, writes }: Claim): void {
  makeFolder(folder);
  const marker = join(folder, MARKER);
  // Listed first: another process that claims the folder meanwhile writes its marker before anything else.
  const inTheWay = entriesOf(folder).find((entry) => writes.test(entry));
  if (!existsSync(marker)) {
    if (inTheWay) throw new InputError(`${folder}: holds ${inTheWay}, which would be overwritten; ${ADVICE}`);
    const content = { formatVersion: FORMAT_VERSION, numapool: VERSION, name, identity };
    createOnce(marker, `${JSON.stringify(content, null, 2)}\n`);
  }

  const found = readMarker(marker);
  if (found.formatVersion !== FORMAT_VERSION || found.numapool !== VERSION) {
    const maker = `numapool ${found.numapool} in format ${found.formatVersion}`;
    throw new InputError(
      `${folder}: holds a study made by ${maker}, which this version cannot resume; ${ADVICE}`,
    );
  }
  if (found.identity !== identity) {
    const why = 'a value in the scenario, or a file that it names, is not the same';
    throw new InputError(
      `${folder}: holds a different study, ${quote(String(found.name))}: ${why}; ${ADVICE}`,
    );
  }
}

/** Makes the parents one by one: Node's recursive mkdir never returns where a folder such as /proc refuses. */
export function makeFolder(folder: string): void {
  if (folder === '') throw new InputError("the folder's name is empty");
  if (!existsSync(dirname(folder)) && dirname(folder) !== folder) makeFolder(dirname(folder));
  try {
    mkdirSync(folder);
  } catch (error) {
    const isTaken = codeOf(error) === 'EEXIST';
    if (isTaken && statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return;
    const problem = isTaken ? 'a file has that name' : fileProblem(error);
    throw new (codeOf(error) === 'ENOSPC' ? RunError : InputError)(
      `${folder}: cannot be made a folder: ${problem}`,
    );
  }
}

/** Removes what a killed process left half-written, of the files whose names match. */
export async function removeDrafts(folder: string, writes: RegExp): Promise<void> {
  const isOwn = (name: string): boolean => name === MARKER || writes.test(name);
  const drafts = entriesOf(folder).filter((entry) => DRAFT.test(entry) && isOwn(entry.replace(DRAFT, '')));
  if (drafts.length > 0) await setTimeout(DRAFT_MILLISECONDS);
  for (const draft of drafts) rmSync(join(folder, draft), { force: true });
}

function entriesOf(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch (error) {
    throw new InputError(`${folder}: cannot be read: ${fileProblem(error)}`);
  }
}

/** Of two processes that try at once, the first wins: a link, unlike a rename, never replaces a file. */
function createOnce(file: string, text: string): void {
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

function readMarker(marker: string): Record<string, unknown> {
  try {
    const found = JSON.parse(readFileSync(marker, 'utf8'));
    if (typeof found.identity === 'string') return found;
  } catch {
    // The message below covers a file that cannot be read, too.
  }
  throw new InputError(
    `${marker}: is damaged or not numapool's, so the folder's study is unknown; ${ADVICE}`,
  );
}
