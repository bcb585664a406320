import path from 'node:path';
import { valueAt } from '../../base/json.ts';
import { isFile } from '../../base/paths.ts';
import { readText } from '../../base/text.ts';
import type { Workspace } from '../monorepo.ts';
import { textsAmong } from '../named-files.ts';
import type { Project } from '../project.ts';

/** The files whose hooks pnpm runs for a package, in order. */
export async function pnpmfilesOf(project: Project, workspace: Workspace | undefined): Promise<string[]> {
	if (project.manager !== 'pnpm') return [];
	const root = workspace?.dir ?? project.dir;
	const settings = path.join(root, 'pnpm-workspace.yaml');
	const named = isFile(settings)
		? textsAmong(...[valueAt((await import('../read-yaml.ts')).readYaml(settings), ['pnpmfile'])].flat())
		: [];
	const npmrc = path.join(root, '.npmrc');
	if (named.length === 0 && project.lister === 'pnpm-10' && isFile(npmrc))
		named.push(...textsAmong(/^\s*pnpmfile\s*=\s*["']?(.+?)["']?\s*$/m.exec(readText(npmrc))?.[1]));
	if (named.length > 0) return named.map((file) => path.resolve(root, file));

	const usual = project.lister === 'pnpm-10' ? ['.pnpmfile.cjs'] : ['.pnpmfile.mjs', '.pnpmfile.cjs'];
	return usual
		.map((name) => path.join(root, name))
		.filter(isFile)
		.slice(0, 1);
}
