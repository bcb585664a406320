import type { Diagnostic, FileFacts } from '../../../collect/files/facts.ts';
import type { Model } from '../../../collect/files/model.ts';

export const compiles = ({ facts }: Model, file: string): boolean =>
	!facts.get(file)!.diagnostics.some(({ severity }) => severity === 'error');

/** The compiler fails on Sass that was not preprocessed. `style-language` reports that, with its cause. */
export const isStyleLanguageError = ({ constructs }: FileFacts, { severity, code }: Diagnostic): boolean =>
	severity === 'error' && /^css[_-]/.test(code) && constructs.some(({ kind }) => kind === 'style-language');

export function diagnosticsOf(
	model: Model,
	severity: Diagnostic['severity']
): (Diagnostic & { file: string })[] {
	return [...model.facts].flatMap(([file, facts]) =>
		facts.diagnostics
			.filter((diagnostic) => diagnostic.severity === severity && !isStyleLanguageError(facts, diagnostic))
			.map((diagnostic) => ({ ...diagnostic, file }))
	);
}

export const messageWithCode = ({ message, code }: Diagnostic): string =>
	`${message.replace(/(?<=[\w`])\.$/, '')} (${code}).`;

/** Svelte 4's codes have hyphens and no page of their own. */
export const docsLink = (code: string): string =>
	code.includes('_') && !/^(invalid_output|compiler_crash)$/.test(code)
		? ` See https://svelte.dev/e/${code}`
		: '';
