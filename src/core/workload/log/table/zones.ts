/** Time zones by the abbreviations that `date` prints. */
import { InputError } from '../../../support/errors.js';
import { quote } from '../../../support/words.js';

/** Hours east of Greenwich. */
const KNOWN: Record<string, number> = {
  ...{ Z: 0, UTC: 0, GMT: 0, BST: 1, WET: 0, WEST: 1, CET: 1, CEST: 2, MET: 1, MEST: 2, MEZ: 1, MESZ: 2 },
  ...{ EET: 2, EEST: 3, MSK: 3, HKT: 8, SGT: 8, JST: 9, KST: 9, AWST: 8, ACST: 9.5, AEST: 10, NZST: 12 },
  ...{ EST: -5, CST: -6, MST: -7, PST: -8, AKST: -9, HST: -10 },
};

/** AEDT is an hour ahead of AEST, and so on. */
function standardTimeOf(zone: string): string {
  return zone.toUpperCase().replace(/DT$/, 'ST');
}

function isKnown(zone: string): boolean {
  return zone === '' || standardTimeOf(zone) in KNOWN;
}

/** Only differences between times count, so an unknown zone can stand for Greenwich if the table has no other. */
export function hoursEastOf(zone: string): number {
  if (!isKnown(zone) && !/^[A-Z]\w+T$|^[A-Z]{3,5}$/.test(zone)) return Number.NaN;
  return (KNOWN[standardTimeOf(zone)] ?? 0) + (/DT$/i.test(zone) ? 1 : 0);
}

/** Refuses a table that has an unknown zone beside any other. */
export class ZoneCheck {
  private readonly firstLines = new Map<string, number>();

  constructor(private readonly file: string) {}

  /** The zone is empty for a time in UTC or with an offset. */
  add(zone: string, line: number): void {
    if (this.firstLines.has(zone)) return;
    for (const [other, otherLine] of this.firstLines) {
      const unknown = [zone, other].find((name) => !isKnown(name));
      if (unknown === undefined || standardTimeOf(zone) === standardTimeOf(other)) continue;
      throw new InputError(
        `${this.file}:${line}: the time zone differs from that on line ${otherLine}, and the offset of ` +
          `${quote(unknown)} is not known; write the times with offsets, such as +05:30`,
      );
    }
    this.firstLines.set(zone, line);
  }
}
