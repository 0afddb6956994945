import type { Resources } from '../support/resources.js';
import { formatNumber } from '../support/words.js';
import type { MachineTemplate } from '../topology/template.js';
import type { LoggedMachine } from '../workload/log/job-log.js';
import { MissingOptionError } from '../workload/log/missing-option.js';
import { loggedMachine } from '../workload/log/read-log.js';
import type { Template } from './template.js';

/** In order of preference. */
const POOL_COUNTS = [4, 2, 3, 5, 7];
const GUESSED_PROCESSORS = 128;
const PLACEHOLDER = 'FILL_IN';
const OVERSIZE_ERROR = 'oversize: error # or clamp or skip, for a job larger than the machine';

/** Replays a log on a machine like its own, or on the given one. `trace` is how the scenario names the file. */
export async function logTemplate(
  file: string,
  trace: string,
  resources: Resources,
  machine?: MachineTemplate,
): Promise<Template> {
  let logged: LoggedMachine;
  try {
    logged = await loggedMachine(file, resources);
  } catch (error) {
    if (!(error instanceof MissingOptionError)) throw error;
    return unfinishedTemplate(trace, error, machine);
  }
  const { processors, sections, workloadEnd } = machine ?? ownMachine(logged);
  const oversize =
    logged.largestJob > processors
      ? `oversize: clamp # the largest job has ${formatNumber(logged.largestJob)} threads; this keeps its work`
      : OVERSIZE_ERROR;
  return {
    sections: { ...sections, workload: workloadSection(trace, [oversize], workloadEnd) },
    nextSteps: (name) => [
      ['See what was read', `check ${name}`],
      ['Replay the log in pools', `run ${name} --engine inline`],
      ['Compare with EASY backfilling', `run ${name} --engine inline --set policy.admission=easy`],
      ['Search for the best pools', `tune ${name}`],
    ],
  };
}

/** For a log that cannot be read until the user has said how. */
function unfinishedTemplate(
  trace: string,
  { message, keys, choices }: MissingOptionError,
  machine = plainMachine(GUESSED_PROCESSORS, "a guess; put the machine's true size here"),
): Template {
  const places = keys.map((key) => `${key.replace('columns.', '  ')}: ${PLACEHOLDER}`);
  const options = [
    ...(keys[0].startsWith('columns.') ? ['columns:'] : []),
    ...places,
    `# Replace ${PLACEHOLDER} with one of these: ${choices.join(', ')}`,
    OVERSIZE_ERROR,
  ];
  return {
    sections: { ...machine.sections, workload: workloadSection(trace, options, machine.workloadEnd) },
    unfinished: message,
    nextSteps: (name) => [
      [
        `It cannot run yet. Replace each ${PLACEHOLDER} in it, check the machine's size, and see what is read`,
        `check ${name}`,
      ],
    ],
  };
}

function workloadSection(trace: string, options: string[], end = ''): string {
  return `
workload:
  trace: ${JSON.stringify(trace)}
  traceOptions:
    ${options.join('\n    ')}
    # load: 0.7 # moves the arrivals closer or further apart, so that they offer this load${end}`;
}

function ownMachine({ statedProcessors = 0, largestJob }: LoggedMachine): MachineTemplate {
  return statedProcessors >= largestJob
    ? plainMachine(statedProcessors, "from the log's header")
    : plainMachine(largestJob, "the log's largest job; put the machine's true size here");
}

function plainMachine(processors: number, source: string): MachineTemplate {
  const pools = POOL_COUNTS.find((count) => processors % count === 0 && processors > count) ?? 1;
  return {
    processors,
    sections: {
      timeUnit: 'timeUnit: s',
      system: `
system:
  processors: ${processors} # ${source}
  poolSize: ${processors / pools} # must divide the processors`,
      workload: '', // Keeps the section's place in the order.
      policy: `
policy:
  inPool: fluid # a pool's threads share its processors evenly, with no time slices to simulate
  minParallelism: 0.5 # on a busy machine, a job may get as few as half of its threads
  ${pools > 1 ? 'spanning: unlimited # a job may use any number of pools' : ''}`,
      overheads: `
overheads:
  model: none # the logged run times hold the real machine's overheads already`,
    },
  };
}
