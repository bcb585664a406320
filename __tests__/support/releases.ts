// Compares releases without a build or a child process, for tests and the survey, which compare hundreds.
import path from 'node:path';
import { JsonDocument } from '../../src/base/json.ts';
import { compareReleases } from '../../src/collect/api/compare.ts';
import { tasks } from '../../src/collect/api/worker/tasks.ts';
import { findInstalled } from '../../src/project/installed.ts';

/** `home` holds TypeScript and the dependencies. The real tasks run here, where TypeScript stays loaded. */
export async function comparisonInProcess(earlier, current, home) {
	const typeScript = {
		options: { home },
		typescript: async () => (await findInstalled(home, ['typescript'])).get('typescript'),
		run: (name, input) => tasks[name](input)
	};
	const document = new JsonDocument(path.join(home, 'package.json'), 'strict');
	return compareReleases(earlier, current, { root: home, document }, typeScript);
}

export const compareReleasesInProcess = async (earlier, current, home) =>
	(await comparisonInProcess(earlier, current, home)).changes;
