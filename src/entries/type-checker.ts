import { warmUp } from '../analysis/typescript/compiler.ts';
import { serve } from '../core/workers.ts';
import { tasks } from '../inspect/types/tasks.ts';

serve({ warmUp, ...tasks });
