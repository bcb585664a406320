import path from 'node:path';
import { unique, uniqueBy } from '../../base/lists.ts';
import { listSome } from '../../base/words.ts';
import { isKitModule } from '../../collect/files/model.ts';
import type { Model } from '../../collect/files/model.ts';
import { dependsOnSvelteVersion } from '../../collect/frameworks/tables.ts';
import { isLeftByPackager } from '../../collect/types/evidence.ts';
import type { TypeDiagnostic } from '../../collect/types/evidence.ts';
import { declares, packageNameOf, typesPackageOf } from '../../project/manifest.ts';
import { defineRule, notice, warning } from '../rule.ts';
import type { EvidenceWith, RuleFinding } from '../rule.ts';

type Description = Pick<
	RuleFinding<
		| 'member'
		| 'index'
		| 'subpath'
		| 'extension'
		| 'empty-props'
		| 'dependency'
		| 'invalid'
		| 'reference'
		| 'event'
		| 'idle-reference'
	>,
	'variant' | 'message' | 'fix'
>;

export default defineRule({
	id: 'types-broken',
	summary: 'A public type fails to type-check once the package is installed.',
	why: "A consumer has only the packed files and the declared dependencies, and none of the project's ambient types. With `skipLibCheck` what is missing silently becomes `any`.",
	fix: 'Ship or declare what the type needs.',
	variants: {
		usual: warning('TypeScript users, for whom the type becomes `any`'),
		member: warning('TypeScript users, for whom the type becomes `any`', 'A module lacks the imported name'),
		index: warning(
			'TypeScript users, who get `any` or `unknown`',
			'A type is indexed with a key that it lacks'
		),
		extension: warning(
			'TypeScript users, for whom the type becomes `any`',
			"A dependency's file is named without its extension"
		),
		subpath: warning(
			'TypeScript users, for whom the type becomes `any`',
			'A dependency does not export the path'
		),
		dependency: warning('TypeScript users who lack the `@types` package', 'A dependency has no types'),
		invalid: warning(
			'TypeScript users, who get `any` or the wrong type',
			'Names conflict, or a type is circular or misused'
		),
		'empty-props': warning(
			'TypeScript users who pass a prop',
			'A component with `$props()` is declared to take no props'
		),
		reference: warning(
			'TypeScript users, for whom the type becomes `any`',
			'A `/// <reference>` does not resolve'
		),
		event: notice("The packager itself loses the types of a dispatcher's events"),
		'idle-reference': notice('A `/// <reference>` does not resolve, and its file needs no name from it')
	},
	needs: ['files', 'types'],
	check(evidence) {
		const diagnostics = evidence.types.diagnostics.filter((each) => !isExempt(evidence, each));
		const references = diagnostics.filter(isReference);
		// A name that is missing in a file with a broken reference was meant to come from there.
		const fromReferences = diagnostics.filter(
			({ kind, file }) => kind === 'name' && references.some((reference) => reference.file === file)
		);
		const others = diagnostics.filter(
			(each) =>
				!isReference(each) &&
				!(each.kind === 'name' && fromReferences.some(({ subject }) => subject === each.subject))
		);
		return [
			...uniqueBy(others, (each) => `${each.file} ${causeOf(each)}`).map((each) => ({
				...describe(evidence.files, each),
				...placeOf(each),
				...describeNameConflict(evidence.files, each)
			})),
			...references.map((reference) => {
				const names = fromReferences.filter(({ file }) => file === reference.file);
				return { ...describeReference(reference, names), ...placeOf(reference), priority: names.length };
			})
		];
	}
});

/** TS2440: "Import declaration conflicts with local declaration". */
const importConflict = 2440;

const isReference = ({ kind }: TypeDiagnostic): boolean => kind.startsWith('reference');

/** With some versions of TypeScript, the packager writes `CustomEvent<Typings[Key]>` for each event of a typed dispatcher. */
const isLostEventType = ({ file, subject }: TypeDiagnostic): boolean =>
	subject === 'Typings' && isLeftByPackager(file, subject);

const isToolingNamespace = ({ kind, subject, specifier, reason }: TypeDiagnostic): boolean =>
	kind === 'name'
		? /^svelte(HTML)?$/.test(subject)
		: kind === 'member' && subject === 'JSX' && !specifier && /svelte['"]/.test(reason ?? '');

function causeOf(diagnostic: TypeDiagnostic): string {
	const { kind, file, subject } = diagnostic;
	if (kind === 'untyped') return packageNameOf(subject);
	// One name conflict makes several types circular.
	if (kind === 'invalid') return `${kind} ${file}`;
	return `${isReference(diagnostic) ? 'reference' : kind} ${subject}`;
}

function placeOf(diagnostic: TypeDiagnostic): Pick<RuleFinding, 'subject' | 'group' | 'at'> {
	const cause = causeOf(diagnostic);
	return { subject: cause, group: cause, at: { file: diagnostic.file, offset: diagnostic.offset } };
}

/** Whether another rule reports it, or it is harmless. */
function isExempt({ files, types }: EvidenceWith<'files' | 'types'>, diagnostic: TypeDiagnostic): boolean {
	const { kind, file, subject, specifier } = diagnostic;
	const importsInCode = (wanted?: string): Model['edges'] =>
		files.edges.filter((edge) => edge.kind !== 'type' && edge.specifier === wanted);
	const from = specifier ?? subject;
	if (isKitModule(from) || from.startsWith('svelte/internal')) return true;
	switch (kind) {
		case 'name':
			// An author may have a `Key` too.
			if (subject === 'Key')
				return types.diagnostics.some((other) => other.file === file && isLostEventType(other));
			if (isLeftByPackager(file, subject)) return !isLostEventType(diagnostic);
			// Kit gives every app this namespace.
			return (
				subject === 'App' &&
				(declares(files.manifest, '@sveltejs/kit') || files.edges.some((edge) => isKitModule(edge.specifier)))
			);
		case 'member':
			return (
				dependsOnSvelteVersion(from, subject) ||
				files.missingNames.some(({ name, edge }) => name === subject || edge.specifier === specifier) ||
				importsInCode(specifier).some(
					({ resolution, names }) =>
						resolution.kind === 'package' && names.some(({ name }) => name === subject)
				)
			);
		case 'subpath':
			return dependsOnSvelteVersion(subject) || importsInCode(subject).length > 0;
		default:
			return kind === 'nodenext';
	}
}

function describe({ manifest }: Model, diagnostic: TypeDiagnostic): Description {
	const { kind, subject, specifier, target, reason } = diagnostic;
	const becomesAny = 'so the type turns into `any` for consumers';
	if (isToolingNamespace(diagnostic)) {
		return {
			message: `\`${subject === 'svelteHTML' ? subject : 'svelte.JSX'}\` is a namespace of Svelte's editor tools that an app's TypeScript does not have, ${becomesAny}.`,
			fix: "Import the type from `svelte/elements`, as in `import type { HTMLButtonAttributes } from 'svelte/elements'`."
		};
	}
	switch (kind) {
		case 'name':
			if (isLostEventType(diagnostic)) {
				return {
					variant: 'event',
					message:
						'The packager lost the types given to `createEventDispatcher`, so the `detail` of each event is `any` for consumers.',
					fix: 'List the events in an `interface $$Events`, each as a `CustomEvent` of its type.'
				};
			}
			return {
				message: `\`${subject}\` is in the public types, but no published file or dependency declares it, ${becomesAny}.`,
				fix: /^(NodeJS|Buffer)$/.test(subject)
					? 'Use a type that needs no Node, such as `ReturnType<typeof setTimeout>` or `Uint8Array`, or add "@types/node" to "dependencies".'
					: 'Declare it in the library and import it: the globals of `app.d.ts` and of "devDependencies" do not ship. If it is tagged `@internal`, remove the tag.'
			};
		case 'member':
			return {
				variant: 'member',
				message: `\`${subject}\` is missing from the declarations of ${specifier ? `\`${specifier}\`` : 'its namespace'}, ${becomesAny}.`,
				fix: 'Correct the name, or export it. If it is tagged `@internal`, remove the tag.'
			};
		case 'index':
			return {
				variant: 'index',
				message: `\`${subject}\` asks for a key that the type does not have, so consumers get \`any\` or \`unknown\`: ${reason}`,
				fix: 'Correct the key, or add it to the type. If it is tagged `@internal`, remove the tag.'
			};
		case 'subpath':
			if (target) {
				return {
					variant: 'extension',
					message: `\`${subject}\` lacks the file's extension, which the "exports" of ${packageNameOf(subject)} do not add, ${becomesAny}.`,
					fix: `Write \`${target}\`.`
				};
			}
			return {
				variant: 'subpath',
				message: `\`${subject}\` is not a path that ${packageNameOf(subject)} exports, ${becomesAny}.`,
				fix: `Import the type from an entry that ${packageNameOf(subject)} exports.`
			};
		case 'empty-props':
			return {
				variant: 'empty-props',
				message:
					'This component calls `$props()`, but its declaration says that it takes no props, so consumers get a type error or `any` for each. A packager from before runes writes that.',
				fix: 'Update @sveltejs/package to its latest version and build again. If the declaration is hand-written, list the props in it.'
			};
		case 'untyped': {
			const types = typesPackageOf(packageNameOf(subject));
			const isForDevelopment = manifest.devDependencies?.[types] !== undefined && !declares(manifest, types);
			return {
				variant: 'dependency',
				message: `\`${subject}\` has no types of its own${isForDevelopment ? `, and \`${types}\` is only in "devDependencies"` : ''}, ${becomesAny}.`,
				fix: isForDevelopment
					? `Move "${types}" to "dependencies".`
					: `Add "${types}" to "dependencies" if it has them, or describe the type in the library.`
			};
		}
		default:
			return {
				variant: 'invalid',
				message: `The shipped declaration is invalid, so consumers get \`any\` or the wrong type: ${reason}`,
				fix: 'Correct the type. Where two declarations share a name, as a type may with its component, rename one.'
			};
	}
}

/**
 * A component's declaration names it after its file, so an import of the same name conflicts with it. The
 * declaration then has both under one name, or mentions a renamed type or type parameter, such as `T_1`, that it never declares.
 */
function describeNameConflict(
	{ facts }: Model,
	diagnostic: TypeDiagnostic
): Partial<RuleFinding> | undefined {
	const { kind, code, file, subject, reason } = diagnostic;
	const component = file.replace(/(?<=\.svelte)\.d\.ts$/, '');
	const ownName = path.posix
		.basename(component, '.svelte')
		.replace(/(?:^|[-_])(.)/g, (_, letter: string) => letter.toUpperCase());
	const name =
		kind === 'name' && /_\d+$/.test(subject) ? ownName : code === importConflict ? subject : undefined;
	const isNamedAfter = (file: string): boolean =>
		path.posix
			.basename(file)
			.replace(/\..*|[-_]/g, '')
			.toLowerCase() === name?.replaceAll('_', '').toLowerCase();
	if (facts.get(component)?.kind !== 'component' || !isNamedAfter(component)) return undefined;

	const imported = facts
		.get(component)!
		.imports.flatMap(({ specifier, names }) =>
			names.filter((each) => each.name === name || (each.name === 'default' && isNamedAfter(specifier)))
		)[0];
	// Without such an import, `Name_1` is just a name that is missing.
	if (kind === 'name' && !imported) return undefined;
	const effect = kind === 'name' ? `it mentions \`${subject}\`, which nothing declares.` : reason;
	return {
		message: `${path.posix.basename(component)} imports \`${name}\`, which is also the component's own name. That breaks its declaration, so consumers get \`any\` or the wrong type: ${effect}`,
		fix: `Import it under another name, as in \`import { ${imported?.name ?? name} as ${name}Type }\`, and use that name in the component.`,
		...(imported && kind === 'name' && { at: { file: component, offset: imported.offset } })
	};
}

function describeReference({ kind, subject }: TypeDiagnostic, missing: TypeDiagnostic[]): Description {
	const isPath = kind === 'reference-path';
	const what = `\`${subject}\` is referenced, but ${isPath ? 'does not ship' : 'is not a declared dependency'}`;
	const provide = isPath
		? 'Ship the file, or correct the path'
		: 'Add the package that has these types to "dependencies"';
	const names = unique(missing.map((name) => `\`${name.subject}\``));
	return names.length > 0
		? {
				variant: 'reference',
				message: `${what}, so consumers get \`any\` for ${listSome(names)}.`,
				fix: `${provide}.`
			}
		: {
				variant: 'idle-reference',
				message: `${what}, which is an error for consumers without \`skipLibCheck\`.`,
				fix: `${provide}, or remove the reference.`
			};
}
