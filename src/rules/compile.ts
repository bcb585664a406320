import type { Diagnostic } from '../analysis/facts.ts';
import type { Model } from '../model/model.ts';
import type { Problem } from './rule.ts';

export function compileProblems(model: Model): Problem[] {
	return [...model.facts].flatMap(([file, { diagnostics, utf16 }]): Problem[] => {
		if (utf16) return [{ rule: 'file-encoding', ...utf16Wording, at: { file } }];
		return diagnostics.map((diagnostic) => ({
			rule: diagnostic.severity === 'error' ? 'compile-error' : 'compile-warning',
			code: diagnostic.code,
			message: `${diagnostic.message} (${diagnostic.code})`,
			fix: fixFor(diagnostic, file),
			at: { file, offset: diagnostic.offset }
		}));
	});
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
