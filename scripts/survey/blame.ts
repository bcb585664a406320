// Whether a consumer's failure is the one that a finding predicted.
import path from 'node:path';

const escaped = (text: string) => text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');

/** What the message quotes first: the specifier, package, name or global. */
export const firstQuoted = ({ message }) => /`([^`]+)`/.exec(message)?.[1];

export const stemOf = (file: string) => path.posix.basename(file).replace(/\..*/, '');

/** In quotes, as tools cite a specifier. A package's name also stands for its subpaths. */
const cites = (failure: string, specifier: string) =>
	new RegExp(`["'\`]${escaped(specifier)}(/[^"'\`]*)?["'\`]`).test(failure);

const cannotImport = (failure: string, specifier: string) =>
	/resolve|not exported|cannot find|could not find|invalid|not defined by/i.test(failure) &&
	cites(failure, specifier);

/** A merged finding stands for many files, and a consumer fails at whichever it loads first. */
const isAtOneOfItsFiles = (failure: string, { file, others = [] }, name: string) =>
	[file, ...others].some((place: string) =>
		failure.split(/[(:]/)[0].endsWith(`/${name}/${place.split(':')[0]}`)
	);

function blamesTypes(failure: string, finding, { name, specifier }) {
	const inApp = failure.startsWith('use.ts');
	if (finding.rule === 'types-unreachable') return inApp && cannotImport(failure, specifier);
	if (finding.rule === 'types-nodenext')
		return /TS283[45]/.test(failure) && isAtOneOfItsFiles(failure, finding, name);
	if (finding.rule === 'types-missing') {
		const stem = stemOf(finding.file);
		// A component is exported under its file's name, or as the entry's default.
		const names = [stem.replaceAll('-', '').toLowerCase(), 'default'];
		const isUntyped =
			/TS7016|TS2307/.test(failure) && (failure.includes(`/${stem}`) || cites(failure, specifier));
		return (
			isUntyped ||
			(inApp && /TS2322/.test(failure) && names.some((each) => cites(failure.toLowerCase(), each)))
		);
	}
	if (failure.includes(`/${name}/${finding.file}(${finding.line},`)) return true;
	const subject = firstQuoted(finding)?.replace(/^@types\//, '');
	return failure.split('(')[0].includes(`/${name}/`) && Boolean(subject) && cites(failure, subject);
}

/** Node prints the path at which it looked, not the specifier. */
function blamesImport(failure: string, finding, { name }) {
	const subject = firstQuoted(finding);
	const lookedAt = path.posix.join(name, path.posix.dirname(finding.file), subject).replace(/\/$/, '');
	return (
		cites(failure, subject) ||
		new RegExp(`${escaped(lookedAt)}/?'`).test(failure) ||
		(finding.rule === 'import-specifier' &&
			/Can't resolve '\./.test(failure) &&
			isAtOneOfItsFiles(failure, finding, name))
	);
}

/** The failure is at a path that the message names or, unless the finding is about a target, at the entry itself. */
function blamesManifest(failure: string, { rule, message }, { name, specifier }) {
	// An entry's code and its declaration go missing together, and the message names one of them.
	const stems = message.match(/[\w./-]+?(?=\.(d\.[cm]?ts|[cm]?js|svelte)\b)/g) ?? [];
	if (stems.some((stem: string) => failure.includes(`${path.posix.join(name, stem)}.`))) return true;
	if (rule.startsWith('exports-target-')) return false;
	return [specifier, specifier.replace(name, '.')].some((each) => cannotImport(failure, each));
}

export function isBlamed(failure: string, finding, trial) {
	const { rule, file } = finding;
	const subject = firstQuoted(finding);
	if (trial.consumer.startsWith('tsc')) return blamesTypes(failure, finding, trial);
	if (rule === 'types-mismatch') return /not exported/.test(failure) && cites(failure, subject);
	if (rule === 'import-meta-env') return /properties of undefined/.test(failure) && failure.includes(file);
	if (rule === 'import-worker-query') return failure.includes(finding.subject);
	if (rule === 'hydration-mismatch') return /hydrat|markup was thrown away/i.test(failure);
	if (/^(import|kit)-/.test(rule) && subject) return blamesImport(failure, finding, trial);
	if (subject && failure.includes(`${subject} is not defined`)) return true;
	if (file !== 'package.json') return failure.includes(`${trial.name}/${file}`);
	return blamesManifest(failure, finding, trial);
}
