/** Something is wrong with what the user gave. The message names the file, the place and the cause. */
export class InputError extends Error {
  override name = 'InputError';
}

/** A run that could not be completed, for a reason that the message explains in full. */
export class RunError extends Error {
  override name = 'RunError';
}

/** The reason for an abort when the command's terminal has closed. */
export class HangUp extends Error {
  override name = 'HangUp';
}

/**
 * A setting that cannot work, raised by code that does not know where the setting was written.
 * The scenario loader turns it into an InputError with the file and line.
 */
export class SettingError extends InputError {
  constructor(
    readonly key: string,
    readonly reason: string,
  ) {
    super(`${key}: ${reason}`);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function codeOf(error: unknown): string | undefined {
  return (error as { code?: string } | null | undefined)?.code;
}

const FILE_PROBLEMS: Record<string, string> = {
  ENOENT: 'no such file or folder',
  EACCES: 'permission denied',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of the path is not a folder',
  ELOOP: 'its symbolic links form a circle',
  EBADF: 'no such stream is open for writing',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EMFILE: 'too many open files; raise the limit with ulimit -n',
  ENFILE: 'the system has too many open files',
  EROFS: 'the file system is read-only',
};

/** A file system error in plain words. */
export function fileProblem(error: unknown): string {
  return FILE_PROBLEMS[codeOf(error) ?? ''] ?? messageOf(error);
}
