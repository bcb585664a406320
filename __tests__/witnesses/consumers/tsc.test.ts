import { witnessTests } from '../harness/witness-tests.ts';

witnessTests('tsc');
