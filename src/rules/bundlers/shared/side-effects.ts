import type { Model } from '../../../collect/files/model.ts';
import type { RuleFinding } from '../../rule.ts';

/** The fix and the edits that add patterns to the field. */
export function addPatterns({ manifest }: Model, patterns: string[]): Pick<RuleFinding, 'fix' | 'changes'> {
	const key = ['sideEffects'];
	const quoted = patterns.map((each) => JSON.stringify(each)).join(', ');
	return manifest.sideEffects
		? { fix: `Add ${quoted} to "sideEffects".`, changes: patterns.map((append) => ({ key, append })) }
		: { fix: `Write \`"sideEffects": [${quoted}]\`.`, changes: [{ key, set: patterns }] };
}
