import { warmUp } from '../analysis/typescript/compiler.ts';
import { tasks as comparing } from '../api/worker/tasks.ts';
import { serve } from '../core/workers.ts';
import { tasks as inspecting } from '../inspect/types/tasks.ts';

serve({ warmUp, ...inspecting, ...comparing });
