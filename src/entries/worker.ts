import { tasks } from '../analysis/worker/tasks.ts';
import { serve } from '../core/workers.ts';

serve(tasks);
