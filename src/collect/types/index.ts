import fs from 'node:fs';
import path from 'node:path';
import semver from 'semver';
import { reasonToSkip } from '../../base/errors.ts';
import { digest } from '../../base/hash.ts';
import { unique } from '../../base/lists.ts';
import { relativePath } from '../../base/paths.ts';
import { stampOf } from '../../base/stamp.ts';
import { readText } from '../../base/text.ts';
import { listSome } from '../../base/words.ts';
import { findInstalled } from '../../project/installed.ts';
import { consumerFields, declares, dependencyNames } from '../../project/manifest.ts';
import { collected, skipped } from '../collector.ts';
import type { Collected, PackedPackage, Skip } from '../collector.ts';
import type { Model } from '../files/model.ts';
import { typedEntries } from '../files/typed-entries.ts';
import { hasClassicApi } from '../typescript/process.ts';
import { examineByCommand } from './command-line.ts';
import { findEmptyProps } from './empty-props.ts';
import type { Examination, KnownTypes, TypeCheck } from './evidence.ts';
import { handWrittenOf } from './hand-written.ts';
import type { ConsumerView } from './protocol.ts';
import { areCurrent } from './reuse/reads.ts';
import type { tasks } from './tasks.ts';

const check = 'the type check of the declarations';

/** Asks TypeScript about the declarations that consumers get, if those declare anything. */
export async function collectTypes(pkg: PackedPackage, model: Model): Promise<Collected<TypeCheck>> {
	const {
		publication: { dir },
		typescript: checker
	} = pkg;
	const entries = typedEntries(model);
	const roots = unique(entries.map(({ types }) => types));
	const isEmpty = (file: string): boolean =>
		/^(export\s*\{\s*\};?)?$/.test(readText(path.join(dir, file)).trim());
	if (roots.every(isEmpty)) return collected({ diagnostics: [], values: {}, names: {}, mismatchedProps: [] });

	const typescript = await checker.typescript();
	if (!typescript) {
		const where = model.isTarball ? ' in the folder where the gate was started' : '';
		return skipped(check, `TypeScript is not installed${where}`);
	}
	const { home } = checker.options;
	const view: ConsumerView = {
		typescript: typescript.dir,
		home,
		dir: fs.realpathSync(dir),
		// No type depends on it.
		manifest: { ...model.manifest, version: undefined },
		packed: [...model.packed],
		roots,
		subpaths: unique(entries.map(({ subpath }) => subpath)),
		...(await dependenciesAt(home, model)),
		...(await handWrittenOf(model, pkg))
	};
	const finish = (examination: Examination, gaps: Skip[], reusable?: KnownTypes): Collected<TypeCheck> => {
		// These depend on the components too, so they are not reused with the declarations' results.
		const diagnostics = [...examination.diagnostics, ...findEmptyProps(model, dir)];
		return withoutGuesses({ ...examination, diagnostics }, gaps, reusable);
	};
	const unloadable = (error: unknown): Collected<never> => skipped(check, reasonToSkip(error));
	if (hasClassicApi(typescript)) {
		const key = keyOf(view, typescript.version);
		const earlier = pkg.checkout?.knownTypes;
		if (earlier?.key === key && areCurrent(earlier.reads, view))
			return finish(earlier.examination, [], earlier);
		return checker
			.run<typeof tasks, 'examine'>('examine', { ...view, earlier: earlier?.checked }, 'checking the types')
			.then((known) => finish(known.examination, [], { key, ...known }), unloadable);
	}

	const reason = `TypeScript ${typescript.version} lacks the API for it`;
	const tsc = typeof typescript.bin === 'object' ? typescript.bin.tsc : undefined;
	// A command line would not find the dependencies of an unpacked tarball.
	if (!tsc || model.isTarball || Number.parseInt(typescript.version) < 7) return skipped(check, reason);
	const gap = { check: `${check}, except for names that nothing declares`, reason };
	return examineByCommand(path.join(typescript.dir, tsc), view, checker.options).then(
		(examination) => finish(examination, [gap]),
		unloadable
	);
}

/** A hash of what the check is given, and of the components that it reads without TypeScript, wherever they are on disk. */
function keyOf(view: ConsumerView, version: string): string {
	const read = view.writtenComponents.map(({ component }) => component);
	// As a text, since the order of the conditions counts.
	const withoutPaths = JSON.stringify({
		...view,
		dir: relativePath(view.home, view.dir),
		home: '',
		typescript: ''
	});
	return digest([version, withoutPaths, read.map((file) => stampOf(path.join(view.dir, file)))]);
}

function withoutGuesses(
	{ unavailable, ...result }: Examination,
	gaps: Skip[],
	reusable?: KnownTypes
): Collected<TypeCheck> {
	if (unavailable.length === 0) return collected({ ...result, reusable }, gaps);
	// A name that seems to be missing may be a global or a member of theirs.
	const diagnostics = result.diagnostics.filter(({ kind }) => kind !== 'name' && kind !== 'index');
	const gap = {
		check: `the types that come from ${listSome(unavailable)}, and names that nothing declares`,
		reason: 'no matching version is installed with its types'
	};
	return collected({ ...result, diagnostics, reusable }, [...gaps, gap]);
}

async function dependenciesAt(
	home: string,
	{ manifest, isTarball }: Model
): Promise<Pick<ConsumerView, 'present' | 'absent'>> {
	const optional = Object.keys(manifest.peerDependenciesMeta ?? {}).filter((name) =>
		declares(manifest, name)
	);
	const names = unique(['svelte', ...dependencyNames(manifest, consumerFields), ...optional]);
	const installed = await findInstalled(home, names);
	const present = names.filter((name) => {
		const version = installed.get(name)?.version;
		const range = consumerFields.map((field) => manifest[field]?.[name]).find(Boolean) ?? '*';
		// What is beside a tarball was not installed for it, and may be a version that no consumer gets.
		return version && (!isTarball || semver.satisfies(version, range, { includePrerelease: true }));
	});
	return { present, absent: names.filter((name) => !present.includes(name)) };
}
