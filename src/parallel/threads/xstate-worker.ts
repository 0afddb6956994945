/** The worker for runs that need the charts' definitions: those with live actors, or with a new kind of pool. */
import { runCompiled } from '../../statechart/compiled.js';
import { runLive } from '../../statechart/live.js';
import type { Assignment } from './assignment.js';
import { serve } from './serve.js';

export default (assignment: Assignment): Promise<number> =>
  serve(assignment, assignment.liveActors ? runLive() : runCompiled);
