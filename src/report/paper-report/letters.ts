/** The paper's letters. No meaning uses another letter, so each can be shown alone. */
export const LETTERS: Record<string, string> = {
  P: 'the number of processors in the machine',
  p: 'the number of processors in a pool',
  d: "a job's desired parallelism: the threads that it asks for",
  D: 'the mean number of threads that jobs ask for',
  A: 'the mean number of threads that jobs actually get',
  L: 'the load: how busy the processors would be without overheads',
  U: 'the utilization: how busy the processors are with overheads',
  F: 'the degree of spanning: a job may use this many times the pools that its desired threads would fill',
  G: 'the least parallelism: a job gets at least this part of the threads that it asks for',
  T: 'the length of a time slice',
  W: "the in-pool overhead: a job's slowdown for each processor of its pool past a threshold",
  S: "the spanning overhead: a job's slowdown for each processor of each extra pool that it uses",
  p0: 'the threshold: pools up to this size have no in-pool or run queue overhead',
};

/** A sentence for each letter that a text uses. */
export function lettersIn(text: string): string[] {
  const withoutArticles = text.replace(/\bA (?=[a-z])/g, '');
  const words = new Set(withoutArticles.match(/[\w']+/g)?.map((word) => word.replace(/'s$/, '')));
  return Object.entries(LETTERS).flatMap(([letter, meaning]) =>
    words.has(letter) ? `${letter} is ${meaning}.` : [],
  );
}
