import { serve } from '../core/workers.ts';
import { tasks } from '../migration/worker/examine.ts';

serve(tasks);
