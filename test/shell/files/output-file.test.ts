import {
  chmodSync,
  chownSync,
  linkSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { OutputFile, writeAtomically } from '../../../dist/src/shell/files/output-file.js';
import { MAIN, ROOT, start } from '../../helpers/cli.js';
import { LINUX, needs } from '../../helpers/needs.js';
import { scratchFolders } from '../../helpers/scratch-files.js';

const newFolder = scratchFolders();

function oldFile() {
  const folder = newFolder();
  writeFileSync(join(folder, 'old'), 'old text');
  return { folder, file: join(folder, 'old'), other: join(folder, 'other') };
}

describe('a file that is replaced', () => {
  test.each([0o600, 0o664, 0o755])('keeps its owner and its mode of %i', (mode) => {
    const { file } = oldFile();
    if (process.getuid() === 0) chownSync(file, 1234, 5678);
    chmodSync(file, mode);
    const before = statSync(file);
    writeAtomically(file, 'new');
    expect(statSync(file)).toMatchObject({ size: 3, mode: before.mode, uid: before.uid, gid: before.gid });
  });

  test.each([linkSync, symlinkSync])('keeps its other name, made by %o', (link) => {
    const { folder, file, other } = oldFile();
    link(file, other);
    writeAtomically(other, 'new');
    expect([readFileSync(file, 'utf8'), readdirSync(folder)]).toEqual(['new', ['old', 'other']]);
  });

  test('is untouched, and its draft private, until the output is complete', () => {
    const { folder, file } = oldFile();
    const output = new OutputFile(file);
    output.write('x'.repeat(100_000));
    expect(statSync(join(folder, readdirSync(folder)[1])).mode & 0o777).toBe(0o600);
    output.discard();
    expect([readFileSync(file, 'utf8'), readdirSync(folder)]).toEqual(['old text', ['old']]);
  });
});

test('a link to a file that does not exist yet is followed', () => {
  const { folder, other } = oldFile();
  symlinkSync('absent', other);
  writeAtomically(other, 'new');
  expect(readFileSync(join(folder, 'absent'), 'utf8')).toBe('new');
});

describe('a stream', () => {
  needs(LINUX);
  const PROGRAM = `import('${ROOT}dist/src/shell/files/output-file.js').then(({ writeAtomically }) => {
    process.stdout.write('');
    writeAtomically(process.argv[1], 'new\\n'.repeat(process.argv[2] ?? 1));
  })`;
  const inShell = (script) =>
    start('bash', ['-c', `write() { "$NODE" -e "$PROGRAM" "$@"; }; ${script}`], {
      cwd: newFolder(),
      env: { NODE: process.execPath, PROGRAM, MAIN },
    }).done;

  test.each([
    'write /dev/stdout >>log',
    'write /dev/fd/3 3>>log',
    'write /proc/self/fd/2 2>>log',
    'write log >>log',
    'ln -s /dev/stdout link; write link >>log',
    '{ echo old; write /dev/stdout; } >log',
    'exec 4>>log; write /proc/$$/fd/4',
    'write >(cat >>log); wait $!',
    'mkfifo pipe; write pipe & sleep 0.2; cat pipe >>log; wait',
  ])('is added to by: %s', async (script) => {
    expect(await inShell(`echo old >log; ${script}; cat log`)).toMatchObject({
      stdout: 'old\nnew\n',
      stderr: '',
    });
  });

  test('may be a socket, or have a slow reader', async () => {
    const { stdout } = await inShell('write /dev/stdout; write /dev/stdout 100000 | (sleep 0.3; wc -l)');
    expect(stdout).toBe('new\n100000\n');
  });

  test('is refused if the shell did not open it for writing', async () => {
    const { stderr } = await inShell(
      'touch in; write /dev/stdin <in; for n in 3 4 5; do write /dev/fd/$n; done',
    );
    expect(stderr.match(/InputError: \S+ cannot be written: no such stream/g)).toHaveLength(4);
  });

  test('can take the scenario of init, with nothing else', async () => {
    const { stdout } = await inShell(
      '"$NODE" "$MAIN" init /dev/stdout >s.yaml; "$NODE" "$MAIN" check s.yaml',
    );
    expect(stdout).toContain('2 pools of 30');
  });

  test('is not made under a name that Node has garbled', async () => {
    const { stdout, stderr } = await inShell(`"$NODE" "$MAIN" init $'caf\\xe9.yaml'; ls`);
    expect([stdout, stderr]).toEqual(['', expect.stringContaining('not in UTF-8')]);
  });
});
