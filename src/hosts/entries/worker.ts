import { serve } from '../../base/process/workers.ts';
import { tasks } from '../../collect/files/worker/tasks.ts';

serve(tasks);
