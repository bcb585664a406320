import { kindOf } from '../../base/file-kinds.ts';
import { uniqueBy } from '../../base/lists.ts';
import { isUtf16, readBytes } from '../../base/text.ts';
import type { Layout } from '../../project/plan/layout.ts';
import type { PlannedPackage } from '../../project/plan/planned-package.ts';
import { packagerFlags } from '../../project/scripts.ts';
import { collected } from '../collector.ts';
import type { EncodingError } from '../encoding/index.ts';
import type { Gathered } from '../evidence.ts';
import type { Analyser } from '../files/analyser.ts';
import { scriptFailure } from './evidence.ts';
import type { BuildFailure, StepFailure } from './evidence.ts';

/** The cause in the source where it can be found, and otherwise the script. */
export async function collectBuildFailure(
	pkg: PlannedPackage,
	failure: StepFailure,
	analyser: Analyser,
	layout: Layout
): Promise<Gathered> {
	const atScript = { buildFailures: collected([scriptFailure(pkg, failure)]) };
	if (failure.step.kind !== 'sync' && !packagerFlags(failure.step)) return atScript;

	const sources = layout.sources().filter(({ shipped }) => kindOf(shipped));
	const unreadable = encodingErrors(pkg, failure, sources);
	if (unreadable.length > 0) return { encoding: collected(unreadable) };

	const components = sources
		.filter(({ shipped }) => kindOf(shipped) === 'component')
		.map(({ source }) => source);
	const causes = await analyser.ask(
		'diagnose',
		{ toolchain: analyser.toolchain, components, output: failure.output },
		'looking for the cause of the failed build'
	);
	// One broken Sass partial fails every component that uses it.
	const inSources = uniqueBy(causes, ({ file, message }) => `${file}\0${message}`).map(
		(cause): BuildFailure => ({ ...cause, kind: 'source', file: pkg.pathOf(cause.file) })
	);
	return inSources.length > 0 ? { buildFailures: collected(inSources) } : atScript;
}

function encodingErrors(
	{ pathOf, project }: PlannedPackage,
	{ output }: StepFailure,
	sources: { source: string }[]
): EncodingError[] {
	const utf16 = sources.filter(({ source }) => isUtf16(readBytes(source)));
	if (utf16.length > 0) return utf16.map(({ source }) => ({ file: pathOf(source), encoding: 'utf-16' }));
	const refusedManifest =
		output.includes('JSON') && readBytes(project.document.file).toString().startsWith('\uFEFF');
	return refusedManifest ? [{ file: pathOf('package.json'), encoding: 'byte-order-mark' }] : [];
}
