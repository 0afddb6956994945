/** A scenario for `init` to write. */
export interface Template {
  /** Commented YAML by top-level key, in the order in which it is written. */
  sections: Record<string, string>;
  /** Why the scenario cannot run until the user has filled something in. */
  unfinished?: string;
  /** Commands to suggest, given the file's name as a shell word. */
  nextSteps(file: string): [purpose: string, words: string][];
}

export function textOf({ sections }: Pick<Template, 'sections'>): string {
  const parts = Object.values(sections).map((part) => part.trim());
  return `${parts.join('\n\n')}\n`;
}
