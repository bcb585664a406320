import { serve } from '../core/workers.ts';
import { tasks } from '../inspect/types/tasks.ts';

serve(tasks);
