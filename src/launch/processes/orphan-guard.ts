import { shellWord } from '../../core/support/shell-word.js';
import { builtFile } from '../../shell/files/package-files.js';
import type { JobSession } from './end-sessions.js';
import { Shell } from './shell.js';

/**
 * Ends the jobs of a launcher that dies, even by SIGKILL: nothing would log them, and a resumed launch would run
 * them a second time beside the first. It is an idle shell, which exits when the launcher's pipe closes.
 */
export class OrphanGuard {
  private readonly shell: Shell;

  /** It keeps the descriptors of `lock` open until the jobs have ended. */
  constructor(lock: readonly number[]) {
    const program = [process.execPath, builtFile('launch/processes/end-orphans.js')].map(shellWord).join(' ');
    this.shell = new Shell({ descriptors: lock });
    this.shell.send(`trap ${shellWord(`[ "$sessions" = ' ' ] || ${program} $sessions`)} EXIT; sessions=' '`);
  }

  watch(session: JobSession): void {
    this.shell.send(`sessions="\${sessions}${wordOf(session)} "`);
  }

  /** Linux may give the id of an empty session to another process. */
  forget(session: JobSession): void {
    const word = wordOf(session);
    this.shell.send(`sessions="\${sessions%% ${word} *} \${sessions#* ${word} }"`);
  }

  /** Ends the sessions that have not been forgotten. */
  async close(): Promise<void> {
    await this.shell.close();
  }
}

function wordOf({ leader, pipes }: JobSession): string {
  return [leader, ...pipes].join(',');
}
