import type { Problem } from './rule.ts';

export const missingName = (specifier: string, name: string): Omit<Problem, 'at'> => ({
	fault: 'import-name-missing',
	missingName: { specifier, name },
	message: `\`${specifier}\` has no export \`${name}\` at run time, so this import fails.`,
	fix: 'Correct the name or, if it is a type, write `type` before it.'
});
