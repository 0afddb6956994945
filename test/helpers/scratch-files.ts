import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';

/** Gives a function that saves content to a new file, which is removed after the calling test file. */
export function scratchFiles() {
  const folder = mkdtempSync(join(tmpdir(), 'numapool-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  let count = 0;
  return (content) => {
    const file = join(folder, `input-${count++}`);
    writeFileSync(file, content);
    return file;
  };
}

/** Gives a function that makes a new, empty folder, which is removed after the calling test file. */
export function scratchFolders() {
  const parent = mkdtempSync(join(tmpdir(), 'numapool-'));
  afterAll(() => rmSync(parent, { recursive: true, force: true }));
  return () => mkdtempSync(join(parent, 'folder-'));
}
