import { witnessTests } from './harness/witness-tests.ts';
import { codeHalf } from './tables/index.ts';

witnessTests(codeHalf);
