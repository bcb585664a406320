import { once } from 'node:events';
import path from 'node:path';
import packlist from 'npm-packlist-5';
import type { Publication } from '../../project/published.ts';

/** Up to version 10, pnpm packs with the lister of npm 8, and gives it the published manifest. */
export async function listAsPnpm10({ dir, manifest }: Publication): Promise<string[]> {
	const packageJsonCache = new Map([[path.resolve(dir, 'package.json'), manifest]]);
	const walker = new packlist.Walker({ path: dir, packageJsonCache });
	const [listed] = (await once(walker.start(), 'done')) as [string[]];
	return listed;
}
