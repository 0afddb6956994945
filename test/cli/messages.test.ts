import { afterEach, expect, test, vi } from 'vitest';
import { note, printMessage, warn } from '../../dist/src/cli/terminal.js';

const MESSAGE =
  'overheads.memoryShare was not given, and the gain depends on it; `numapool calibrate -- COMMAND` measures it';

afterEach(() => vi.restoreAllMocks());

function written(stream, write) {
  let text = '';
  const stderr = { ...stream, write: (more) => (text += more) };
  vi.spyOn(process, 'stderr', 'get').mockReturnValue(stderr);
  write();
  return text;
}

test.each([40, 60, 80])('on a terminal of %d columns, warnings and notes break between words', (columns) => {
  for (const write of [() => warn([{ code: 'assumed', message: MESSAGE }]), () => note(MESSAGE)]) {
    const text = written({ isTTY: true, columns }, write);
    expect(text.split('\n').filter(({ length }) => length > columns)).toEqual([]);
    expect(text.replaceAll('\n  ', ' ')).toBe(written({}, write));
    expect(text).toContain('`numapool calibrate -- COMMAND`');
  }
});

test('in a pipe, a warning is one line', () => {
  expect(written({}, () => warn([{ code: 'assumed', message: MESSAGE }]))).toBe(
    `warning (assumed): ${MESSAGE}\n`,
  );
});

test('a long path and an indented quotation stay whole', () => {
  const path = '/folder'.repeat(20);
  expect(written({ isTTY: true, columns: 80 }, () => printMessage(`see ${path}\n\n  ${MESSAGE}`))).toBe(
    `see\n  ${path}\n\n  ${MESSAGE}\n`,
  );
});
