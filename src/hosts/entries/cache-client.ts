// The child process of ActionsStore: `restore PREFIX...` or `save KEY`, for the folder `entry`.
import { isFeatureAvailable, restoreCache, saveCache } from '@actions/cache';
import { messageOf } from '../../base/errors.ts';

const [command, key = '', ...fallbacks] = process.argv.slice(2);
try {
	if (!isFeatureAvailable()) throw new Error('this runner offers no cache service');
	if (command === 'restore') await restoreCache(['entry'], key, fallbacks);
	// On a refusal the library has just printed why, which makes that the last line.
	else if ((await saveCache(['entry'], key)) === -1) process.exitCode = 1;
} catch (error) {
	console.log(messageOf(error));
	process.exitCode = 1;
}
// Idle connections would keep the process alive.
process.stdout.write('', () => process.exit());
