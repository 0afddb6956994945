import { distance } from 'fastest-levenshtein';

/** A word without its case and its separators. */
export const simplified = (word: string): string =>
  word
    .toLowerCase()
    .replace(/[-_\s]/g, '')
    .slice(0, 100);

/** The choice that a word is most likely a slip for, if any is near. */
export function likelyWord(word: string, choices: readonly string[]): string | undefined {
  const typed = simplified(word);
  const gapTo = (choice: string): number =>
    typed.length >= 4 && simplified(choice).includes(typed)
      ? Math.min(2, distance(typed, simplified(choice)))
      : distance(typed, simplified(choice));
  const [best] = choices.toSorted((one, other) => gapTo(one) - gapTo(other));
  return best !== undefined && gapTo(best) <= Math.max(1, Math.ceil(typed.length / 3)) ? best : undefined;
}
