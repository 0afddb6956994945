/** The usual worker. It is bundled alone, with its charts compiled beforehand, because a run may start 64 of them. */
import { runCompiled } from '../../core/statechart/compiled.js';
import type { Assignment } from './assignment.js';
import { serve } from './serve.js';

export default (assignment: Assignment): Promise<number> => serve(assignment, runCompiled);
