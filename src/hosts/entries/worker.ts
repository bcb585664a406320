import { serve } from '../../base/process/workers.ts';
import { tasks } from '../../collect/files/worker/tasks.ts';

await serve(tasks);
