import { describe, expect, test } from 'vitest';
import { scratchFiles } from '../../../helpers/scratch-files.js';
import { readLog, rowsOf, swfOf } from './logs.js';

const save = scratchFiles();
const read = (lines, options) => readLog(save([lines].flat().join('\n')), options, 10_000);

const A = '2025-03-03T08:00:00';
const B = '2025-03-03T08:01:30';
/** Four processors for ten minutes, and 90 seconds later two for an hour. */
const JOBS = [
  [0, 4, 2400],
  [90, 2, 7200],
];

async function expectJobs(lines, skipped = {}) {
  const trace = await read(lines);
  expect(rowsOf(trace)).toEqual(JOBS);
  expect(trace.summary.skipped).toEqual(skipped);
}

test.each([
  ['a script named like a step', ['name,submit,cpus,runtime', '1.batch,0,4,600', 'b,90,2,3600']],
  ['CPU time for the length', ['Submit|NCPUS|CPUTimeRAW', `${A}|4|2400`, `${B}|2|7200`]],
  ['CPU time for the count', ['Submit|Elapsed|CPUTime', `${A}|00:10:00|00:40:00`, `${B}|01:00:00|02:00:00`]],
  [
    'allocated and requested counts',
    ['Submit|ReqCPUS|AllocTRES|Elapsed', `${A}|1|gres/cpu=9,cpu=4|10:00`, `${B}|1|cpu=2|01:00:00`],
  ],
  [
    'the command above its output',
    [
      '$ sacct -P -o JobID,Submit,NCPUS,Elapsed',
      'Submit|NCPUS|Elapsed',
      `${A}|4|00:10:00`,
      `${B}|2|01:00:00`,
    ],
  ],
  [
    'bars in names, and one at the end',
    ['JobName|Submit|NCPUS|Elapsed|Constraints|', `a|5|${A}|4|00:10:00||`, `b|${B}|2|01:00:00|x|y|`],
  ],
  [
    'commas and an open quote in names',
    ['JobName,Submit,NCPUS,Elapsed', `"a,b,${A},4,00:10:00`, `c",${B},2,01:00:00`],
  ],
  ['an open quote in the last row', ['submit\tcpus\truntime\tnote', '0\t4\t600\t', '90\t2\t3600\t"a']],
  ['quoted cells between bars', ['note|submit|cpus|runtime', '"a|\nb"|0|"4"|600', 'c|90|2|3600']],
  ['single spaces', ['# submit cpus runtime', '0 4 600', '90 2 3600']],
  [
    'spaces in dates, names and units',
    [
      'name submit cpus runtime',
      'a b 2025-03-03 08:00:00 4 600 second(s)',
      'c Mon Mar  3 08:01:30 2025 2 1h',
    ],
  ],
  [
    'aligned columns with empty cells',
    ['note  submit time  cpus  run time', '      0            4     10m', 'a b   90           2     59m 60s'],
  ],
  [
    'a name padded by its bytes',
    [
      'Name     Submit NCPUS Elapsed',
      '-------- ------ ----- -------',
      'é é é      0     4     600',
      '             90     2    3600',
    ],
  ],
  [
    'a Markdown table',
    ['| submit | cpus | runtime |', '|---|--:|---|', '| 0 | 4 | 600 |', '| 90 | 2 | 3600 |'],
  ],
  [
    'as many numbers and spaces as SWF',
    ['cpus submit runtime', '4 0 600', '2 90 3600'].map((line, row) => line + (row ? ' 1' : ' x').repeat(15)),
  ],
  [
    'SWF under its field names',
    [
      'Job Number Submit Time Wait Time Run Time Processors and so on, for all of the eighteen fields',
      swfOf({ allocated: 4, runTime: 600 }, { submit: 90, allocated: 2, runTime: 3600 }),
    ],
  ],
  ['start and end in the unit of the arrivals', ['submit (min),start,end,cpus', '1,2,12,4', '2.5,3,63,2']],
  ['wall time as the only length', ['qtime,ncpus,walltime', '0,4,00:10:00', '90,2,01:00:00']],
  [
    "Batsim's lists of processors",
    ['submit,runtime,allocated_processors', '0,600,0-1 5 7', '90,3600,12 130'],
  ],
  [
    "Nextflow's own run time",
    [
      'task_id\tsubmit\tduration\trealtime\tcpus',
      '1\t1741000000000\t700000\t600000\t4',
      '2\t1741000090000\t2h\t1h\t2',
    ],
  ],
  ['one number for several tasks', ['job_id,submit,cpus,runtime', '1,0,4,600', '1,90,2,3600']],
  ['dots in the numbers of jobs', ['job_id,submit,cpus,runtime', '7.0,0,4,600', '7.1,90,2,3600']],
])('a log with %s gives its jobs', (_, lines) => expectJobs(lines));

test.each([
  ['1h 3m 1.5s', 3781.5],
  ['2d3h', 183_600],
  ['1.250s', 1.25],
  ['500ms', 0.5],
  ['21,600.5 second(s)', 21_600.5],
  ['1 hour, 2 minutes', 3720],
  ['PT1H30M', 5400],
  ['0 days 00:10:00', 600],
  ['1+00:00:10', 86_410],
  ['10-00:01:+', 864_060],
])('a run time of %s is %f seconds', async (cell, seconds) => {
  expect(rowsOf(await read(`submit\tcpus\truntime\n0\t1\t${cell}`))).toEqual([[0, 1, seconds]]);
});

test.each(['1h 3', '3 parsecs', 'P1M', '1h and more'])('a run time of %s is not guessed at', async (cell) => {
  await expect(read(`submit,cpus,runtime\n0,1,${cell}`)).rejects.toThrow(`:2: "${cell}" under "runtime"`);
});

test.each([
  ['20241231235900', '20250101000030'],
  ['20241231T235900Z', '20250101T010030+0100'],
  ['Tue Dec 31 23:59:00 2024', 'Wed Jan  1 00:00:30 2025'],
  ['Sun Mar 30 01:59:00 CET 2025', 'Sun Mar 30 03:00:30 CEST 2025'],
  ['Tue, 31 Dec 2024 23:59:00 +0000', 'Jan  1 00:00:30 2025 L'],
  ['1741000000', '1741000090'],
  ['Sun Apr  7 02:59:00 AEDT 2024', 'Sun Apr  7 02:00:30 AEST 2024'],
  ['Fri Mar 29 01:59:00 IST 2024', 'Fri Mar 29 03:00:30 IDT 2024'],
  ['Mon 15 Jan 2024 09:00:00 AM AMT', '2024-01-15 09:01:30 AMT'],
  ['2024-01-15 10:00:00 CET+0100', '2024-01-15 09:01:30 UTC'],
  ['2024-01-15 14:30:00 +0530 IST', 'Mon Jan 15 2024 10:01:30 GMT+0100 (Central European Time)'],
  ['2024-01-15 24:00:00', '2024-01-16 00:01:30'],
])('arrivals at %s and %s are 90 seconds apart', (first, second) =>
  expectJobs(['submit;cpus;runtime', `${first};4;600`, `${second};2;3600`]),
);

test.each(['24:59', '24:00:01', '13:00 PM', '10:00+25:00', '10:00+01:75', '10:00 soon'])(
  'a time of day of %s is refused',
  (time) => expect(read(`submit,cpus,runtime\n2024-01-15 ${time},1,1`)).rejects.toThrow('is not a time'),
);

test('an unknown zone is refused beside another', async () => {
  const lines = ['submit,cpus,runtime', '2024-01-15 10:00 GMT,1,1', '2024-07-15 10:00 IST,1,1'];
  await expect(read(lines)).rejects.toThrow(/:3: the time zone differs from that on line 2.*"IST"/);
});

test("Slurm's database gives the allocated processors, and time limits in minutes", async () => {
  const heading = 'id_job\tcpus_req\ttime_submit\ttime_start\ttime_end\ttimelimit\ttres_alloc';
  const trace = await read([heading, '1\t1\t100\t100\t700\t15\t1001=2,1=4,2=800']);
  expect([...rowsOf(trace), ...trace.jobs.estimate]).toEqual([[0, 4, 2400], 900]);
});

test('a table that counts only GPUs is read, with a note', async () => {
  const trace = await read(['job_id,vc,gpu_num,submit_time,duration', `a,b,4,${A},600`, `c,b,2,${B},3600`]);
  expect(rowsOf(trace)).toEqual(JOBS);
  expect(trace.notes.join()).toContain('each GPU under "gpu_num" is a processor');
});

describe.each(['job,submit,cpus,runtime', 'job_id,submit,ncpus,elapsed'])(
  'rows of one number under %s',
  (header) => {
    const [task, longer, other, last] = ['7,0,1,60', '7,0,1,61', '8,5,1,60', '9,6,1,60'];
    test.each([
      ['tasks that are all alike', [task, task, task], 3],
      ['tasks among other jobs', [task, longer, other, task], 4],
      ['exports that overlap', [task, other, task, other, last], 3],
      ['exports that were joined and sorted', [task, task, other, other], 2],
      ['an array in two exports', [task, longer, task, other, task, longer, task, other], 4],
      ['an array that the first export cuts short', [task, longer, header, task, longer, task], 3],
    ])('are counted right as %s', async (_, rows, count) => {
      expect((await read([header, ...rows])).jobs.count).toBe(count);
    });
  },
);

describe('Slurm steps are left out', () => {
  const [first, second] = [`${A}|4|00:10:00`, `${B}|2|01:00:00`];
  test.each([
    ['in any order', ['JobID', '8_1.0', '7.extern'], ['7', '8_1']],
    ['when their job is not listed', ['JobID', '5.0', '6+1.batch'], ['7', '8']],
    ['under any heading', ['Nummer', '7.batch', '7.0'], ['7', '8']],
    ['by an empty partition', ['Partition', '', ''], ['main', 'main']],
    ['by name', ['JobName', 'batch', 'extern'], ['mesh', 'interactive']],
  ])('%s', (_, [heading, ...steps], jobs) => {
    const rows = [
      `${heading}|Submit|NCPUS|Elapsed`,
      ...steps.map((step) => `${step}|${first}`),
      `${jobs[0]}|${first}`,
      `${jobs[1]}|${second}`,
    ];
    return expectJobs(rows, { 'part of another job': 2 });
  });

  test('where fixed width has cut their numbers short', () =>
    expectJobs(
      [
        'JobID      User Submit NCPUS  Elapsed',
        '---------- ---- ------ ----- --------',
        '1234567_1+   u1      0     4 00:10:00',
        '1234567_1+           0     4 00:10:00',
        '1234567_1+   u1     90     2 01:00:00',
        '1234567.b+          90     2 01:00:00',
      ],
      { 'part of another job': 2 },
    ));

  test('or a note says that they cannot be told', async () => {
    expect((await read(['Submit|NCPUS|Elapsed', first])).notes.join()).toContain('--allocations');
  });
});

describe('in joined dumps', () => {
  const header = 'JobID|Submit|NCPUS|Elapsed';

  test('a job counts once, with its longest time', () =>
    expectJobs(
      [header, `7|${A}|4|00:03:00`, `8|${B}|0|00:00:00`, header, `7|${A}|4|00:10:00`, `8|${B}|2|01:00:00`],
      { duplicate: 2 },
    ));

  test('a number that is used again, later or on another cluster, is another job', async () => {
    const { jobs } = await read([
      `${header}|Cluster`,
      `7|${A}|4|00:10:00|x`,
      `7|${B}|4|00:10:00|x`,
      `7|${A}|4|00:10:00|y`,
    ]);
    expect(jobs.count).toBe(3);
  });

  test('other columns are refused', async () => {
    const lines = [header, `7|${A}|4|00:10:00`, 'NCPUS|Submit|JobID|Elapsed', `2|${B}|8|01:00:00`];
    await expect(read(lines)).rejects.toThrow(':3: these headings differ from those on line 1');
  });
});

describe('requested times', () => {
  test.each([
    ['Timelimit', '1-00:00:00', 86_400],
    ['Timelimit', 'Partition_Limit', 0],
    ['TimelimitRaw', '30', 1800],
    ['walltime', '00:30:00', 1800],
    ['requested_time', '-1', 0],
    ['Time limit (h)', '2', 7200],
  ])('under %s, %s is %i seconds', async (heading, cell, seconds) => {
    const { jobs, notes } = await read(`submit,cpus,runtime,${heading}\n0,1,600,${cell}`, { timeScale: 2 });
    expect([...jobs.estimate]).toEqual([2 * seconds]);
    expect(notes).toEqual([]);
  });

  test('come from the ninth field of SWF', async () => {
    expect([...(await read('1 0 -1 10 1 -1 -1 1 900 -1 1 -1 -1 -1 -1 -1 -1 -1')).jobs.estimate]).toEqual([
      900,
    ]);
  });

  test.each([
    ['12:00', 'Could not read 1 requested time'],
    ['15', '"time_limit (min)"'],
  ])('such as %s keep the job, with a note', async (cell, note) => {
    expect((await read(`submit,cpus,runtime,time_limit\n0,1,600,${cell}`)).notes.join()).toContain(note);
  });
});

test('a column that the user names must be there', async () => {
  const options = { columns: { requestedTime: 'Limit' } };
  await expect(read('submit,cpus,runtime\n0,1,5', options)).rejects.toThrow(
    ':1: no column is headed "Limit"',
  );
});

test('a job that never started has no run time', () =>
  expectJobs(
    ['time_submit,time_start,time_end,cpus_req', '10,10,610,4', '50,0,70,1', '60,70,0,1', '100,100,3700,2'],
    { 'no run time': 2 },
  ));

test.each(
  [
    ['"JOB_FINISH" "10.1" 1741000600 501 1000 33554434 4 1741000000', /LSF.*as CSV/],
    ['all.q:n1:staff:u1:mesh:501:sge:0:1741000000:1741000000:1741000600:0:0:600', /Grid Engine.*as CSV/],
    ['JobId=501 UserId=u1(1000) Name=mesh', /Slurm.*\n.*--allusers/],
    [`{"meta": {"slurm": {}}, "jobs": [${'{},'.repeat(400_000)}{}]}`, /Slurm's JSON.*\n.*sacct/],
    ['[{"submit": 0, "cpus": 4, "runtime": 600}]', /JSON.*as CSV/],
    [`501   mesh   ${A}   4   00:10:00`, /without its headings/],
    [
      'JobID  JobName  AllocCPUS  State  ExitCode\n-----  -------  ---------  -----  --------',
      /"submit".*\n.*--starttime/,
    ],
    [`Submit|AllocTRES|Elapsed\n${A}|billing=4+|00:10:00`, /:2: .*cut short.*--parsable2/],
    ['submit_time,slots,run_time\nMar  3 08:00,4,600 second(s)', /:2: .*no year/],
  ].map(([content, message]) => ({ content, message })),
)('a log is refused with $message', async ({ content, message }) => {
  await expect(read(content)).rejects.toThrow(message);
});
