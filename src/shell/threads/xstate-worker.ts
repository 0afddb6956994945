/** The worker for runs with live actors, which need the charts' definitions. */
import { runLive } from '../../core/statechart/live.js';
import type { Assignment } from './assignment.js';
import { serve } from './serve.js';

export default (assignment: Assignment): Promise<number> => serve(assignment, runLive());
