/** Logs that cannot be read, each with the way to one that can. */
import { InputError } from '../../support/errors.js';

export const SACCT_COMMAND =
  'sacct --allusers --allocations --starttime=YYYY-MM-DD --endtime=now --parsable2 --noconvert ' +
  '--format=JobID,Submit,AllocCPUS,Elapsed,Timelimit';

const AS_CSV = 'as CSV with the headings submit, cpus and run time';
const BYTES_EXAMINED = 65_536;

/** By their first bytes, in hex. */
const BINARY_FORMATS = Object.entries({
  '504b0304': 'a workbook or a zip archive; save the sheet as CSV, or unpack the log',
  d0cf11e0: 'a workbook; save the sheet as CSV',
  '425a68': 'packed with bzip2; unpack it, or pack it with gzip',
  fd377a58: 'packed with xz; unpack it, or pack it with gzip',
  '28b52ffd': 'packed with zstd; unpack it, or pack it with gzip',
  '5041523115': `a Parquet file; export its jobs ${AS_CSV}`,
  '53514c69746520666f726d6174': `an SQLite database; export its jobs ${AS_CSV}`,
});

const JSON_START = String.raw`^\s*(\[\s*)?\{\s*"`;
const TEXT_FORMATS: [pattern: RegExp, description: string][] = [
  [
    /^\d\d\/\d\d\/\d{4} [\d:.]+;[A-Za-z];[^;\n]*;\w+=/m,
    'a PBS or Torque accounting log; write its E records as CSV, with the awk command in docs/job-logs.md of the numapool package',
  ],
  [/^Job Id: \S+\r?\n\s+\w+ = /m, `the output of PBS's qstat -f; write its finished jobs ${AS_CSV}`],
  [/^"JOB_[A-Z_]+" "[\d.]+" \d/m, `an LSF accounting log (lsb.acct); write its JOB_FINISH records ${AS_CSV}`],
  [
    /^([^:\n]+:){5}\d+:[^:\n]*:-?\d+:\d{9,}:\d+:\d+:/m,
    `a Grid Engine accounting file; write its submission_time, slots and ru_wallclock fields ${AS_CSV}`,
  ],
  [
    /^JobId=\d+ \w+=/m,
    `a Slurm completion log or scontrol's output; export the jobs with\n  ${SACCT_COMMAND}`,
  ],
  [
    new RegExp(`${JSON_START}[^]*(nb_res|subtime)"`),
    'a Batsim workload in JSON; give the CSV file of jobs that Batsim writes for it (out_jobs.csv), or the SWF log ' +
      'that it was made from',
  ],
  [new RegExp(`${JSON_START}[^]*"slurm"`, 'i'), `Slurm's JSON; export the jobs with\n  ${SACCT_COMMAND}`],
  [new RegExp(JSON_START), `JSON; write its jobs ${AS_CSV}`],
];

export function startsWith(bytes: Uint8Array, signature: string): boolean {
  return (signature.match(/../g) ?? []).every((hex, at) => bytes[at] === Number.parseInt(hex, 16));
}

export function refuseBinaryFormats(bytes: Uint8Array, file: string): void {
  const format = BINARY_FORMATS.find(([signature]) => startsWith(bytes, signature));
  if (format) throw new InputError(`${file}: this is ${format[1]}`);
}

export function refuseTextFormats(utf8: Uint8Array, file: string): void {
  const opening = new TextDecoder().decode(utf8.subarray(0, BYTES_EXAMINED));
  const format = TEXT_FORMATS.find(([pattern]) => pattern.test(opening));
  if (format) throw new InputError(`${file}: this is ${format[1]}`);
}
