import { serve } from '../../base/process/workers.ts';
import { tasks } from '../../migration/worker/examine.ts';

await serve(tasks);
