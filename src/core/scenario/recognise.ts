/** Tells what a file is, when it was given as a scenario and is something else. */
import { InputError } from '../support/errors.js';
import { shellWord } from '../support/shell-word.js';
import { type KeyPath, valueAt } from './document.js';

/** The signs of every format are in its first lines. */
const HEAD_CHARACTERS = 20_000;

type FileKey = 'system.topology' | 'system.distances' | 'workload.trace';

interface Kind {
  signs: RegExp[];
  /** The scenario's key that names such a file. */
  key?: FileKey;
  advice(file: string): string;
}

const JOB_LOG: Kind = {
  key: 'workload.trace',
  signs: [
    /^\s*;\s*(Version|Computer|MaxJobs|MaxProcs|MaxNodes)\s*:/im,
    /^\d\d\/\d\d\/\d{4} [\d:]+;[A-Z];/,
    /^\d[\w.]*(\|[^|\n]*){3}/,
    /"nb_res":/,
    /^[ \t]*(-?[\d.]+[ \t]+){17}-?[\d.]+[ \t]*$/m,
    /^(?=[^\n:#{]{0,2000}$)(?=.*(submi|arriv|jobid|job_id))(?=.*(cpus|proc|cores|parallelism|threads|elapsed|run_?time|resources))/im,
  ],
  advice: (file) =>
    `a job log, not a scenario; "numapool init --log ${file}" writes a scenario that names it as workload.trace`,
};

/** The first that fits is meant: the tables that numapool writes have columns like a log's. */
const KINDS: Kind[] = [
  {
    signs: [/^job,arrival,desired,actual,/, /^[^\n]*,status,[^\n]*response/i],
    advice: () =>
      'a table of results, not a scenario; give the scenario that made it, or the result of "run --json"',
  },
  {
    signs: [/^<!doctype html/i, /^<svg\s/, /^\{\s*"(traceEvents|displayTimeUnit)"/],
    advice: () =>
      'a report or a trace, not a scenario; give the scenario that made it, or the result of "run --json"',
  },
  {
    key: 'system.topology',
    signs: [
      /<topology[\s>]/,
      /^available: \d+ nodes/m,
      /^\s*(NUMA.(node|Knoten)\S*|Architecture|CPU\(s\)):/m,
      /^\{\s*"(lscpu|cpus)":/,
      /^(# )?\s*CPU[ ,]+(NODE|Core|SOCKET)\b/im,
      /^Machine \(/,
    ],
    advice: (file) =>
      `a machine description, not a scenario; "numapool init --machine ${file}" writes a scenario that names it as system.topology`,
  },
  {
    key: 'system.distances',
    signs: [/Memory Latency Checker/],
    advice: () => 'a table of latencies, not a scenario; name it as system.distances in a scenario',
  },
  JOB_LOG,
];

const SECTIONS = ['system', 'workload', 'policy', 'overheads', 'coordination', 'run', 'sweep'];
const SECTION_LINE = new RegExp(`^\\s{0,2}[{"]{0,2}(${SECTIONS.join('|')})"?:`, 'm');

function kindOf(text: string): Kind | undefined {
  const head = text.slice(0, HEAD_CHARACTERS);
  // A report is markup that lists its scenario.
  if (SECTION_LINE.test(head) && !head.startsWith('<')) return undefined;
  return KINDS.find(({ signs }) => signs.some((sign) => sign.test(head)));
}

/** The key by which a scenario would name a file with this text, if it is a machine's or a log. */
export function keyForFile(text: string): FileKey | undefined {
  return kindOf(text)?.key;
}

/** "This is ..., not a scenario" and what to do instead, or undefined if the text may be a scenario. */
export function mistakenFile(text: string, file: string): string | undefined {
  const kind = kindOf(text);
  return kind && `this is ${kind.advice(shellWord(file))}`;
}

/** The same by the file's name, for one that is packed or too large to read as a scenario. */
export function mistakenName(file: string): string | undefined {
  return /\.(swf|csv|tsv)(\.gz)?$/i.test(file) ? `this is ${JOB_LOG.advice(shellWord(file))}` : undefined;
}

/** Where a file's scenario is: the whole of it, or the part that the JSON of `run`, `check` or `sweep` keeps. */
export function scenarioPathIn(data: unknown, file: string): KeyPath {
  const has = (key: string): boolean => valueAt(data, [key]) !== undefined;
  if (has('system') || !(has('formatVersion') || has('scenario'))) return [];
  const key = ['scenario', 'resolved'].find(has);
  if (key) return [key];
  throw new InputError(
    `${file}: this is a result that holds no scenario; give the scenario.yaml or tuned.yaml that was written with it`,
  );
}
