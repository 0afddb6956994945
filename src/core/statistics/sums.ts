/** Arithmetic on records of numbers, key by key. */
type Numbers<Keys> = { [Key in keyof Keys]: number };

export function mapNumbers<Keys>(
  record: Numbers<Keys>,
  change: (value: number, key: keyof Keys) => number,
): Numbers<Keys> {
  const changed = { ...record };
  for (const key in changed) changed[key] = change(record[key], key);
  return changed;
}

/** There must be at least one record. */
export function addUp<Keys>(records: readonly Numbers<Keys>[]): Numbers<Keys> {
  return mapNumbers(records[0], (_value, key) => records.reduce((sum, record) => sum + record[key], 0));
}

export function subtract<Keys>(later: Numbers<Keys>, earlier: Numbers<Keys>): Numbers<Keys> {
  return mapNumbers(later, (value, key) => value - earlier[key]);
}

/** 0 where there is nothing to divide by. */
export function ratio(part: number, whole: number): number {
  return whole > 0 ? part / whole : 0;
}
