import type { Diagnostic, FileFacts } from '../analysis/facts.ts';
import type { Model } from '../model/model.ts';
import { admitsSvelte5 } from '../project/svelte-range.ts';
import type { Problem } from './rule.ts';

/** Compiler warnings about what another rule reports as an error. */
const supersededBy: Record<string, (facts: FileFacts, diagnostic: Diagnostic, model: Model) => boolean> = {
	'missing-declaration': ({ marks }, { message }) =>
		marks.some(
			({ kind, detail }) =>
				(kind === 'undeclared' && message.includes(`'${detail}'`)) ||
				(kind === 'rune' && /'(state|derived|effect|props|bindable|inspect|host)'/.test(message))
		),
	legacy_component_creation: (_facts, _diagnostic, model) => admitsSvelte5(model.manifest)
};

export function compileProblems(model: Model): Problem[] {
	return [...model.facts].flatMap(([file, facts]): Problem[] => {
		if (facts.utf16) return [{ rule: 'file-encoding', ...utf16Wording, at: { file } }];
		return facts.diagnostics
			.filter(
				(diagnostic) =>
					!isStyleLanguageError(facts, diagnostic) &&
					!supersededBy[diagnostic.code]?.(facts, diagnostic, model)
			)
			.map((diagnostic) => ({
				...describe(diagnostic, file),
				code: diagnostic.code,
				at: { file, offset: diagnostic.offset }
			}));
	});
}

/** The compiler chokes on Sass that was left in; the cause is that it was left in. */
export function isStyleLanguageError({ marks }: FileFacts, { severity, code }: Diagnostic): boolean {
	return severity === 'error' && /^css[_-]/.test(code) && marks.some(({ kind }) => kind === 'style-language');
}

function describe(diagnostic: Diagnostic, file: string): Pick<Problem, 'rule' | 'message' | 'fix'> {
	const message = `${diagnostic.message.replace(/(?<=[\w`])\.$/, '')} (${diagnostic.code}).`;
	if (!diagnostic.svelte5)
		return {
			rule: diagnostic.severity === 'error' ? 'compile-error' : 'compile-warning',
			message,
			fix: fixFor(diagnostic, file)
		};
	return {
		rule: 'compile-error-svelte-5',
		message: `The peer range admits Svelte 5, which refuses this: ${message}`,
		fix: `Correct it, or take Svelte 5 out of the range. See https://svelte.dev/e/${diagnostic.code}`
	};
}

export const utf16Wording = {
	message: 'This file is saved as UTF-16, and build tools read it as UTF-8.',
	fix: 'Save it as UTF-8.'
};

function fixFor({ code, severity }: Diagnostic, file: string): string {
	// Svelte 4's codes have hyphens and no page of their own.
	const page =
		code.includes('_') && !/^(invalid_output|compiler_crash)$/.test(code)
			? ` See https://svelte.dev/e/${code}`
			: '';
	if (severity === 'warning')
		return `Correct it, or put a \`svelte-ignore ${code}\` comment before it.${page}`;
	if (code === 'state_invalid_placement' && !file.endsWith('.svelte')) {
		return `If this is a class field, TypeScript moved it: set "target" to ES2022 or later in tsconfig.json.${page}`;
	}
	return `Correct it. Consumers compile the shipped file without your preprocessors.${page}`;
}
