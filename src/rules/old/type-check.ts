// What TypeScript found in the shipped declarations, less what other rules report.
import { unique, uniqueBy } from '../../base/lists.ts';
import { declarationsOf } from '../../base/resolve.ts';
import { listSome } from '../../base/words.ts';
import { isKitModule } from '../../collect/files/model.ts';
import { specifierFor } from '../../collect/files/resolve.ts';
import { dependsOnSvelteVersion } from '../../collect/frameworks/tables.ts';
import { isLeftByPackager } from '../../collect/types/evidence.ts';
import type { TypeDiagnostic } from '../../collect/types/evidence.ts';
import { declares, packageNameOf, typesPackageOf } from '../../project/manifest.ts';
import type { Model, Problem } from './rule.ts';

const lost = 'so the type turns into `any` for consumers';
const isReference = ({ kind }: TypeDiagnostic): boolean => kind.startsWith('reference');
/** With some versions of TypeScript, the packager writes `CustomEvent<Typings[Key]>` for each event of a typed dispatcher. */
const isLostDetail = ({ file, subject }: TypeDiagnostic): boolean =>
	subject === 'Typings' && isLeftByPackager(file, subject);

export function brokenTypeProblems(model: Model): Problem[] {
	const faults = (model.types?.diagnostics ?? []).filter((fault) => !isAccountedFor(model, fault));
	const references = faults.filter(isReference);
	// A name that is missing beside a broken reference was to come from there.
	const hasReference = ({ kind, file }: TypeDiagnostic): boolean =>
		kind === 'name' && references.some((reference) => reference.file === file);
	const explained = faults.filter(hasReference);
	const others = faults.filter(
		(fault) =>
			!isReference(fault) &&
			!(fault.kind === 'name' && explained.some(({ subject }) => subject === fault.subject))
	);
	const problems = uniqueBy(others, (fault) => `${fault.file} ${causeOf(fault)}`).map((fault): Problem => ({
		...describe(model, fault),
		// Each inexact import has an edit of its own.
		group: fault.kind === 'nodenext' ? undefined : causeOf(fault),
		at: { file: fault.file, offset: fault.offset }
	}));
	const ofReferences = references.map((reference): Problem => {
		const names = explained.filter(({ file }) => file === reference.file);
		return {
			...referenceProblem(reference, unique(names.map(({ subject }) => `\`${subject}\``))),
			group: `reference ${reference.subject}`,
			priority: names.length
		};
	});
	return [...problems, ...ofReferences];
}

function causeOf({ kind, file, subject }: TypeDiagnostic): string {
	if (kind === 'untyped') return packageNameOf(subject);
	// One clash makes several types circular.
	if (kind === 'invalid') return `${kind} ${file}`;
	return kind === 'nodenext' ? `${kind} ${file} ${subject}` : `${kind} ${subject}`;
}

function isAccountedFor(model: Model, fault: TypeDiagnostic): boolean {
	const { kind, file, subject, specifier } = fault;
	const inCode = (wanted?: string): Model['edges'] =>
		model.edges.filter((edge) => edge.kind !== 'type' && edge.specifier === wanted);
	const from = specifier ?? subject;
	if (isKitModule(from) || from.startsWith('svelte/internal')) return true;
	switch (kind) {
		case 'name':
			// An author may have a `Key` too.
			if (subject === 'Key')
				return model.types!.diagnostics.some((other) => other.file === file && isLostDetail(other));
			if (isLeftByPackager(file, subject)) return !isLostDetail(fault);
			// Kit gives every app this namespace.
			return (
				subject === 'App' &&
				(declares(model.manifest, '@sveltejs/kit') || model.edges.some((edge) => isKitModule(edge.specifier)))
			);
		case 'member':
			return (
				dependsOnSvelteVersion(from, subject) ||
				model.missingNames.some(({ name, edge }) => name === subject || edge.specifier === specifier) ||
				inCode(specifier).some(
					({ resolution, names }) =>
						resolution.kind === 'package' && names.some(({ name }) => name === subject)
				)
			);
		case 'subpath':
			return dependsOnSvelteVersion(subject) || inCode(subject).length > 0;
		case 'nodenext':
			return inCode(subject).some((edge) => declarationsOf(edge.file).includes(file));
		default:
			return false;
	}
}

function describe({ manifest }: Model, fault: TypeDiagnostic): Omit<Problem, 'at'> {
	const { kind, file, subject, specifier, target, reason } = fault;
	const quoted = `\`${subject}\``;
	switch (kind) {
		case 'name':
			if (isLostDetail(fault))
				return {
					fault: 'types-broken:event',
					message:
						'The packager lost the types given to `createEventDispatcher`, so the `detail` of each event is `any` for consumers.',
					fix: 'List the events in an `interface $$Events`, each as a `CustomEvent` of its type.'
				};
			return {
				fault: 'types-broken',
				message: `${quoted} is in the public types, but nothing that ships declares it, ${lost}.`,
				fix: /^(NodeJS|Buffer)$/.test(subject)
					? 'Use a type that needs no Node, such as `ReturnType<typeof setTimeout>` or `Uint8Array`, or add "@types/node" to "dependencies".'
					: 'Declare it in the library and import it: the globals of `app.d.ts` and of development packages do not ship. If it is marked `@internal`, remove the mark.'
			};
		case 'member':
			return {
				fault: 'types-broken:member',
				message: `${quoted} is missing from the declarations of ${specifier ? `\`${specifier}\`` : 'its namespace'}, ${lost}.`,
				fix: 'Correct the name, or export it. If it is marked `@internal`, remove the mark.'
			};
		case 'subpath':
			return {
				fault: 'types-broken:subpath',
				message: `${quoted} is not a path that ${packageNameOf(subject)} offers, ${lost}.`,
				fix: `Import the type from an entry that ${packageNameOf(subject)} exports.`
			};
		case 'untyped': {
			const types = typesPackageOf(packageNameOf(subject));
			const isForDevelopment = manifest.devDependencies?.[types] !== undefined && !declares(manifest, types);
			return {
				fault: 'types-broken:dependency',
				message: `${quoted} brings no types${isForDevelopment ? `, and \`${types}\` is declared for development only` : ''}, ${lost}.`,
				fix: isForDevelopment
					? `Move "${types}" to "dependencies".`
					: `Add "${types}" to "dependencies" if it has them, or describe the type in the library.`
			};
		}
		case 'nodenext': {
			const wanted = specifierFor(file, target!, subject);
			return {
				fault: 'types-nodenext',
				cause: 'inexact',
				specifier: { shipped: subject, wanted },
				message: `${quoted} does not name a file exactly, so its types are lost for consumers with \`nodenext\` resolution.`,
				fix: `Write \`${wanted}\`.`
			};
		}
		default:
			return {
				fault: 'types-broken:invalid',
				message: `The shipped declaration is invalid, so consumers get \`any\` or another type than was meant: ${reason}`,
				fix: 'Correct the type. Where two declarations share a name, as a type may with its component, rename one.'
			};
	}
}

function referenceProblem({ kind, file, offset, subject }: TypeDiagnostic, names: string[]): Problem {
	const isPath = kind === 'reference-path';
	const what = `\`${subject}\` is referenced, but ${isPath ? 'does not ship' : 'is not a declared dependency'}`;
	const provide = isPath
		? 'Ship the file, or correct the path'
		: 'Add the package that has these types to "dependencies"';
	return names.length > 0
		? {
				fault: 'types-broken:reference',
				message: `${what}, so consumers get \`any\` for ${listSome(names)}.`,
				fix: `${provide}.`,
				at: { file, offset }
			}
		: {
				fault: 'types-broken:idle-reference',
				message: `${what}, which is an error for consumers without \`skipLibCheck\`.`,
				fix: `${provide}, or remove the reference.`,
				at: { file, offset }
			};
}
