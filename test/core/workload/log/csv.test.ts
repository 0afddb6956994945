import { describe, expect, test } from 'vitest';
import { scratchFiles } from '../../../helpers/scratch-files.js';
import { readLog, rowsOf } from './logs.js';

const save = scratchFiles();
const read = (content, options) => readLog(save(content), options);

const CLEAN = 'arrival,parallelism,work\n0,4,10.5\n90,2,1200.25\n';
const GERMAN = 'Arrival;Parallelism;Work\n0;4;10,5\n90;2;1.200,25\n';
const JOBS = [
  [0, 4, 10.5],
  [90, 2, 1200.25],
];

test.each([
  ['a clean file', CLEAN],
  ['semicolons and decimal commas', GERMAN],
  ['tabs', CLEAN.replaceAll(',', '\t')],
  ['quoted decimal commas', 'arrival,parallelism,work\n0,4,"10,5"\n90,2,"1200,25"'],
  ['quoted thousands', CLEAN.replace('1200.25', '"1,200.25"')],
  ['a byte-order mark and CRLF', `\uFEFF${CLEAN.replaceAll('\n', '\r\n')}`],
  ['carriage returns alone', CLEAN.replaceAll('\n', '\r')],
  ['UTF-16', Buffer.from(`\uFEFF${GERMAN}`, 'utf16le')],
  ['Windows-1252', Buffer.from(`Aufträge\n${GERMAN.replace('1.200', '1\u00a0200')}`, 'latin1')],
  ['full-width digits', CLEAN.replace('90', '９０')],
  ['a title, a separator hint and blank rows', `sep=;\n"Jobs, May;;\n;;\n\n${GERMAN};;\n\n`],
  ['a repeated header and a comment', CLEAN.replace('90', 'arrival,parallelism,work\n# June\n90')],
  ['other columns, in another order', ',WORK,note, Arrival ,CPUs\n1,10.5,"a\nb",0,4.0\n2,1200.25,,90,2'],
  ['a row of totals', 'note,arrival,cpus,work\nsum,0,4,10.5\n,90,2,1200.25\nTotal,90,6,1210.75'],
  ['run times', 'Submit Time,Processors,run_time\n0,4,2.625\n90,2,600.125'],
  ['units in the headings', 'Arrival (min),cores,runtime_ms\n0,4,2625\n1.5,2,600125'],
  ['a row of units', 'arrival,cores,work\nmin,-,s\n0,4,10.5\n1.5,2,1200.25'],
  ['as many numbers and tabs as SWF', CLEAN.replaceAll(',', '\t').replaceAll('\n', `${'\t1'.repeat(15)}\n`)],
])('CSV with %s gives the same jobs', async (_, content) => {
  const trace = await read(content);
  expect(rowsOf(trace)).toEqual(JOBS);
  expect(trace.summary).toEqual({ lines: 2, usedJobs: 2, skipped: {}, totalWork: 1210.75 });
});

test.each([
  ['2024-01-31T23:59:00', '2024-02-01 00:00:30'],
  ['2024-02-01T00:59:00+01:00', '2024-02-01T00:00:30Z'],
  ['31.01.2024 23:59', '01.02.2024 00:00:30'],
  ['1/31/24 11:59 PM', '2/1/24 12:00:30 AM'],
  ['31-Jan-24 23:59', 'February 1, 2024 0:00:30'],
  ['23:59:00', '1-00:00:30'],
])('arrivals at %s and %s are 90 seconds apart', async (first, second) => {
  expect(rowsOf(await read(`arrival;cpus;work\n${first};4;10.5\n${second};2;1200.25`))).toEqual(JOBS);
});

test("sacct's output is read without its job steps", async () => {
  const trace = await read(`JobID|Submit|AllocCPUS|Elapsed
7|2024-03-01T08:00:00|4|1-00:00:10
7.batch|2024-03-01T08:00:05|4|1-00:00:10
8|2024-03-01T08:01:00|0|00:00:00`);
  expect(rowsOf(trace)).toEqual([[0, 4, 4 * 86_410]]);
  expect(trace.summary.skipped).toEqual({ 'part of another job': 1, 'no processors': 1 });
});

test('rows that cannot be used are counted, and the first unreadable one is named', async () => {
  const { summary, notes } = await read(
    'arrival,cpus,work,note\n0,1,5,"a\nb"\n#REF!,1,5\n1,2.5,5\n2,1,\nn/a,1,5',
  );
  expect(summary.skipped).toEqual({ malformed: 2, 'no run time': 1, 'no arrival time': 1 });
  expect(notes.join()).toContain('line 4: "#REF!" under "arrival" is not a time');
});

describe('an ambiguity', () => {
  const thousands = 'arrival;cpus;work\n0;1;1.250';
  const dates = 'arrival,cpus,work\n01/02/2024,1,5\n01/03/2024,1,5';
  const foreign = 'Ankunft;Kerne;Dauer\n0;2;5';

  test.each([
    ['a mark before three digits', thousands, /:2: "1.250".*traceOptions.decimal/],
    ['both decimal marks', 'arrival;cpus;work\n0;1;1,5\n1;1;2.5', /:3: "2.5".*"1,5" on line 2/],
    [
      'decimal commas between commas',
      'arrival,cpus,work\n0,1,1,5',
      /:2: 4 cells under 3 headings.*decimal comma/,
    ],
    ['the order of a date', dates, /:2: "01\/02\/2024".*traceOptions.dateOrder/],
    ['a time in two parts', 'arrival,cpus,elapsed\n0,1,10:30', /:2: "10:30".*HH:MM:SS/],
    ['dates saved as numbers', 'arrival,cpus,work\n45293.25,1,5', /:2: .*"arrival \(days\)"/],
    ['a heading used twice', 'arrival,cpus,work,Work\n0,1,5,6', /:1: columns 3 and 4/],
    ['a missing column', 'Jobs\narrival,size,work\n0,1,5', /:2: .*"size".*columns.parallelism/],
    ['unknown headings', foreign, /:1: .*traceOptions.columns/],
    ['an open quote', 'arrival,cpus,work\n0,1,5\n1,1,"5\n2,1,5', /:3: a quote opens/],
  ])('of %s is named with its line', async (_, content, message) => {
    await expect(read(content)).rejects.toThrow(message);
  });

  test('is settled by an option, on the same file', async () => {
    const file = save(thousands);
    expect(rowsOf(await readLog(file, { decimal: 'comma' }))).toEqual([[0, 1, 1250]]);
    expect(rowsOf(await readLog(file, { decimal: 'point' }))).toEqual([[0, 1, 1.25]]);
    expect((await read(dates, { dateOrder: 'month-first' })).jobs.arrival[1]).toBe(86_400);
    const columns = { arrival: 'Ankunft', parallelism: 'kerne', runTime: 'Dauer' };
    expect(rowsOf(await read(foreign, { columns }))).toEqual([[0, 2, 10]]);
  });

  test('is settled by another value in the file', async () => {
    expect(rowsOf(await read(`${thousands}\n0,5;1;7`))).toEqual([
      [0, 1, 1250],
      [0.5, 1, 7],
    ]);
  });
});
