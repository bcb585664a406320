// A rule's family is its folder in src/rules.
import fs from 'node:fs';
import path from 'node:path';

export const rulesIndex = path.join(import.meta.dirname, '../src/rules/index.ts');

/** The ids of each family's rules, in the order of the index. */
export function readFamilies() {
	const lines = fs.readFileSync(rulesIndex, 'utf8').matchAll(/from '\.\/([\w-]+)\/([\w-]+)\.ts'/g);
	const families = new Map<string, string[]>();
	for (const [, family, id] of lines) families.set(family, [...(families.get(family) ?? []), id]);
	return families;
}
