// Preloaded into the packager and the workers: `leanArguments` says why.
import { setFlagsFromString } from 'node:v8';

const { v8_enable_maglev: hasMaglev } = process.config.variables as { v8_enable_maglev?: number };
// Without Maglev, the tier below, code would stay unoptimised and take nearly twice as long.
if (hasMaglev) setFlagsFromString('--no-turbofan');
