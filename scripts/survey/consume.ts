// The child process of one trial. A package's code runs here, and may hang or exit.
import { closeBrowser } from '../../__tests__/witnesses/harness/browser.ts';
import { consumers } from '../../__tests__/witnesses/harness/consumers.ts';

const { consumer, app } = JSON.parse(process.argv[2]);
const failures = await consumers[consumer](app);
await closeBrowser();
// The package may have left timers running.
process.send(failures, () => process.exit());
