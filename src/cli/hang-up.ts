import { closeSync } from 'node:fs';
import { isatty } from 'node:tty';

/**
 * Calls `stop` when the command's own terminal closes. Node forgets that `nohup` had it ignore SIGHUP, but `nohup`
 * also takes the standard streams off the terminal, so a command that has none there outlives the signal.
 */
export function onHangUp(stop: () => void): void {
  const terminals = [0, 1, 2].filter((descriptor) => isatty(descriptor));
  // The nohup of BSD and macOS leaves standard input where it is.
  const isAttached = terminals.some((descriptor) => descriptor > 0 || process.platform === 'linux');
  process.on('SIGHUP', () => isAttached && stop());
  // As it exits, Node restores each terminal's settings, and aborts if the terminal has closed.
  process.on('exit', () => {
    for (const descriptor of terminals) if (!isatty(descriptor)) closeSync(descriptor);
  });
}
