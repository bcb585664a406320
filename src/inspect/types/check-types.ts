import fs from 'node:fs';
import path from 'node:path';
import semver from 'semver';
import { hasClassicApi } from '../../analysis/typescript/process.ts';
import { reasonToSkip } from '../../core/errors.ts';
import { digest } from '../../core/hash.ts';
import { unique } from '../../core/lists.ts';
import { stampOf } from '../../core/stamp.ts';
import { readText } from '../../core/text.ts';
import { listSome } from '../../core/words.ts';
import type { Skip } from '../../findings/finding.ts';
import type { KnownTypes } from '../../model/groundwork.ts';
import type { Model } from '../../model/model.ts';
import type { Examination, TypeCheck } from '../../model/type-check.ts';
import { typedEntries } from '../../model/typed-entries.ts';
import { findInstalled } from '../../project/installed.ts';
import { consumerFields, declares, dependencyNames } from '../../project/manifest.ts';
import type { EditSetting } from '../edits/remedies.ts';
import { examineByCommand } from './command-line.ts';
import { handWrittenOf } from './hand-written.ts';
import type { ConsumerView } from './protocol.ts';
import type { tasks } from './tasks.ts';

export interface CheckedTypes {
	result?: TypeCheck;
	skipped: Skip[];
	/** For a later run. */
	known?: KnownTypes;
	/** Why the check did not come to its end. */
	failure?: string;
}

const check = 'the type check of the declarations';

/** Asks TypeScript about the declarations that consumers meet, if those declare anything. */
export async function checkTypes(
	model: Model,
	setting: EditSetting,
	earlier?: KnownTypes
): Promise<CheckedTypes> {
	const {
		publication: { dir },
		typeChecker: checker
	} = setting;
	const roots = unique(typedEntries(model).map(({ types }) => types));
	const isEmpty = (file: string): boolean =>
		/^(export\s*\{\s*\};?)?$/.test(readText(path.join(dir, file)).trim());
	if (roots.every(isEmpty)) return { skipped: [] };

	const typescript = await checker.typescript();
	if (!typescript) {
		const where = model.isTarball ? ' in the folder where the gate was started' : '';
		return { skipped: [{ check, reason: `TypeScript is not installed${where}` }] };
	}
	const { home } = checker.options;
	const view: ConsumerView = {
		typescript: typescript.dir,
		home,
		dir: fs.realpathSync(dir),
		manifest: model.manifest,
		packed: [...model.packed],
		roots,
		...(await dependenciesAt(home, model)),
		...(await handWrittenOf(model, setting))
	};
	if (hasClassicApi(typescript)) {
		const key = keyOf(view, typescript.version);
		const examination =
			earlier?.key === key
				? earlier.examination
				: await checker
						.run<typeof tasks, 'examine'>('examine', view, 'checking the types')
						.catch(reasonToSkip);
		if (typeof examination === 'string') return { skipped: [{ check, reason: examination }] };
		return { ...withoutGuesses(examination), known: { key, examination } };
	}

	const reason = `TypeScript ${typescript.version} lacks the API for it`;
	const tsc = typeof typescript.bin === 'object' ? typescript.bin.tsc : undefined;
	// A command line would not find the dependencies of an unpacked tarball.
	if (!tsc || model.isTarball || Number.parseInt(typescript.version) < 7)
		return { skipped: [{ check, reason }] };
	const examination = await examineByCommand(path.join(typescript.dir, tsc), view, checker.options).catch(
		reasonToSkip
	);
	if (typeof examination === 'string') return { skipped: [{ check, reason: examination }] };
	const { result, skipped } = withoutGuesses(examination);
	return {
		result,
		skipped: [{ check: `${check}, except for names that nothing declares`, reason }, ...skipped]
	};
}

/** A hash of all that the check reads of the package, wherever that lies. */
function keyOf(view: ConsumerView, version: string): string {
	const read = [
		...view.packed.filter((file) => /\.([cm]?tsx?|json)$/.test(file)),
		...view.writtenComponents.map(({ component }) => component)
	];
	// As a text, since the order of the conditions counts.
	const placeless = JSON.stringify({ ...view, dir: '', home: '', typescript: '' });
	return digest([version, placeless, read.map((file) => stampOf(path.join(view.dir, file)))]);
}

function withoutGuesses({ unavailable, ...result }: Examination): CheckedTypes {
	if (unavailable.length === 0) return { result, skipped: [] };
	return {
		// A name that seems to be missing may be a global of theirs.
		result: { ...result, faults: result.faults.filter(({ kind }) => kind !== 'name') },
		skipped: [
			{
				check: `the types that come from ${listSome(unavailable)}, and names that nothing declares`,
				reason: 'no matching version is installed with its types'
			}
		]
	};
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
		// What lies beside a tarball was not installed for it, and may be a version that no consumer gets.
		return version && (!isTarball || semver.satisfies(version, range, { includePrerelease: true }));
	});
	return { present, absent: names.filter((name) => !present.includes(name)) };
}
