import { serve } from '../../base/process/workers.ts';
import { tasks as comparing } from '../../collect/api/worker/tasks.ts';
import { tasks as inspecting } from '../../collect/types/tasks.ts';
import { warmUp } from '../../collect/typescript/compiler.ts';

await serve({ warmUp, ...inspecting, ...comparing });
