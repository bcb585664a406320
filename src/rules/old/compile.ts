import type { Diagnostic, FileFacts } from '../../collect/files/facts.ts';
import { allowsSvelte5 } from '../../project/svelte-range.ts';
import { loweredStateField } from './rule.ts';
import type { Model, Problem } from './rule.ts';

const hasGlobalStyle = ({ constructs }: FileFacts): boolean =>
	constructs.some(({ kind }) => kind === 'style-global');

/** Compiler warnings about what another rule reports with its cause. */
const supersededBy: Record<string, (facts: FileFacts, diagnostic: Diagnostic, model: Model) => boolean> = {
	'missing-declaration': ({ constructs }, { message }) =>
		constructs.some(
			({ kind, detail }) =>
				(kind === 'undeclared' && message.includes(`'${detail}'`)) ||
				(kind === 'rune' && /'(state|derived|effect|props|bindable|inspect|host)'/.test(message))
		),
	css_unused_selector: hasGlobalStyle,
	'css-unused-selector': hasGlobalStyle,
	legacy_component_creation: (_facts, _diagnostic, model) => allowsSvelte5(model.manifest)
};

export function compileProblems(model: Model): Problem[] {
	return [...model.facts].flatMap(([file, facts]): Problem[] => {
		return facts.diagnostics
			.filter(
				(diagnostic) =>
					// A manifest that the build writes may have a narrower range than the one that was known before.
					(!diagnostic.svelte5 || allowsSvelte5(model.manifest)) &&
					!isStyleLanguageError(facts, diagnostic) &&
					!supersededBy[diagnostic.code]?.(facts, diagnostic, model)
			)
			.map((diagnostic) => describe(model, file, diagnostic));
	});
}

/** The compiler chokes on Sass that was left in; the cause is that it was left in. */
export function isStyleLanguageError({ constructs }: FileFacts, { severity, code }: Diagnostic): boolean {
	return (
		severity === 'error' && /^css[_-]/.test(code) && constructs.some(({ kind }) => kind === 'style-language')
	);
}

function describe(
	model: Model,
	file: string,
	{ code, severity, offset, svelte5, message: said }: Diagnostic
): Problem {
	const message = `${said.replace(/(?<=[\w`])\.$/, '')} (${code}).`;
	const common = { code, message, at: { file, offset } };
	// Svelte 4's codes have hyphens and no page of their own.
	const hasPage = code.includes('_') && !/^(invalid_output|compiler_crash)$/.test(code);
	const page = hasPage ? ` See https://svelte.dev/e/${code}` : '';

	if (severity === 'warning') {
		const fix = `Correct it, or put a \`svelte-ignore ${code}\` comment before it.${page}`;
		return model.isTarball
			? { ...common, fault: 'compile-warning:tarball', cause: code, fix }
			: { ...common, fault: 'compile-warning', fix };
	}
	const point = code === 'state_invalid_placement' ? loweredStateField(model, file) : undefined;
	if (point) {
		return {
			fault: 'compile-error:lowered',
			code,
			cause: 'target',
			message: `The build moved this rune out of its class field, and no app can compile the result (${code}).`,
			fix: keepClassFields,
			at: { file, point }
		};
	}
	if (!svelte5)
		return {
			...common,
			fault: 'compile-error',
			fix: `Correct it. Consumers compile the shipped file without your preprocessors.${page}`
		};
	return {
		...common,
		fault: 'compile-error-svelte-5',
		message: `The peer range admits Svelte 5, which refuses this: ${message}`,
		fix: `Correct it, or take Svelte 5 out of the range in a major release.${page}`
	};
}

export const keepClassFields =
	'Set `"target": "ES2022"` or later in tsconfig.json, and leave `useDefineForClassFields` on, so that class fields ship as they are written.';
