import { builtFile } from '../../shell/files/package-files.js';
import { shellWord } from '../../support/shell-word.js';
import { Shell } from './shell.js';

/**
 * Ends the jobs of a launcher that dies, even by SIGKILL: nothing would log them, and a resumed launch would run
 * them a second time beside the first. It is an idle shell, which exits when the launcher's pipe closes.
 */
export class Watchdog {
  private readonly shell = new Shell();
  readonly id = this.shell.id;

  constructor(spoolFolder: string) {
    const program = [process.execPath, builtFile('launch/processes/end-orphans.js'), spoolFolder];
    this.shell.send(`trap ${shellWord(`${program.map(shellWord).join(' ')} $sessions`)} EXIT; sessions=' '`);
  }

  watch(session: number): void {
    this.shell.send(`sessions="\${sessions}${session} "`);
  }

  /** Linux may give the id of an empty session to another process. */
  forget(session: number): void {
    this.shell.send(`sessions="\${sessions%% ${session} *} \${sessions#* ${session} }"`);
  }

  async dismiss(): Promise<void> {
    this.shell.send('trap - EXIT');
    await this.shell.close();
  }
}
