import { dependenciesFirst } from '../base/lists.ts';
import type { SourceGraph } from './graph.ts';
import { isDeclaration } from './report.ts';
import type { MigrationFile, Stage } from './report.ts';

const titles: Record<Stage['id'], string> = {
	patch: 'Apply the patch: these convert automatically',
	alone: 'Convert one at a time: no caller has to change',
	together: 'Convert together with their callers, which rely on slots, events or bindings',
	major: 'Keep for a major release: public components whose slots, events or bindings change',
	declarations: 'Update the declaration files, each after its component is converted'
};

function stageOf(file: MigrationFile): Stage['id'] {
	if (isDeclaration(file)) return 'declarations';
	if (file.status === 'automatic') return 'patch';
	if (file.public && file.changesApi) return 'major';
	return file.movesWith.length > 0 ? 'together' : 'alone';
}

/** From the automatic conversions to those that need a major release. Within a stage, a file comes after those that it imports. */
export function orderOfWork(files: MigrationFile[], graph: SourceGraph): Stage[] {
	const effort = ({ status, movesWith, legacy }: MigrationFile): number =>
		(status === 'manual' ? 1e6 : 0) + movesWith.length * 1e3 + legacy.length;
	const left = new Map(
		files
			.filter(({ status }) => status !== 'done')
			.sort((a, b) => effort(a) - effort(b))
			.map((file) => [file.file, file])
	);
	const ordered = dependenciesFirst(left.keys(), (file) =>
		graph.importsOf(file).flatMap(({ specifier }) => graph.resolve(file, specifier) ?? [])
	).flatMap((file) => left.get(file) ?? []);
	return (Object.keys(titles) as Stage['id'][])
		.map((id) => ({
			id,
			title: titles[id],
			files: ordered.filter((file) => stageOf(file) === id).map(({ file }) => file)
		}))
		.filter((stage) => stage.files.length > 0);
}
