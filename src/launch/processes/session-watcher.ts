import { setTimeout as sleep } from 'node:timers/promises';
import { liveProcess, processIds } from './process-table.js';

const FIRST_POLL_MILLISECONDS = 5;
const LAST_POLL_MILLISECONDS = 200;
/** Linux cannot run through all process ids, and so use one again, in less time than this. */
const REMEMBER_MILLISECONDS = 500;
const MOST_LISTINGS = 4;

/** Finds what a job has left running. No process can join a session, so one seen in another is not read again. */
export class SessionWatcher {
  /** The session of each process in the last listing, or 0 if it had ended. */
  private sessions = new Map<number, number>();
  private listedAt = -Infinity;

  /** Settles when the leader is alone in its session, or `isOver` says to give up. */
  async untilAlone(leader: number, isOver: () => boolean): Promise<void> {
    let wait = FIRST_POLL_MILLISECONDS;
    while (!isOver() && this.hasMembers(leader)) {
      await sleep(wait);
      wait = Math.min(2 * wait, LAST_POLL_MILLISECONDS);
    }
  }

  private hasMembers(leader: number): boolean {
    if (performance.now() - this.listedAt > REMEMBER_MILLISECONDS) this.sessions.clear();
    // A process that ends between the listing and its reading may have left a child that the listing lacks.
    for (let listings = 0, isSure = false; !isSure && listings < MOST_LISTINGS; listings++) {
      const known = this.sessions;
      let hasMember = false;
      isSure = true;
      this.sessions = new Map();
      this.listedAt = performance.now();
      for (const id of processIds()) {
        let session = known.get(id);
        if (id !== leader && (session === undefined || session === leader)) {
          session = liveProcess(id)?.session;
          if (session === undefined) isSure = false;
          if (session === leader) hasMember = true;
        }
        this.sessions.set(id, session ?? 0);
      }
      if (hasMember) return true;
    }
    return false;
  }
}
