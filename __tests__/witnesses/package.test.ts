import { witnessTests } from './harness/witness-tests.ts';
import { packageHalf } from './tables/index.ts';

witnessTests(packageHalf);
