/** The program that the orphan guard runs when a launcher has died: end-orphans [LEADER,PIPE,PIPE]... */
import { endSessions } from './end-sessions.js';

const sessions = process.argv.slice(2).map((word) => word.split(',').map(Number));
await endSessions(sessions.map(([leader, ...pipes]) => ({ leader, pipes })));
