// npm run new-rule <family>/<id>   Scaffolds a rule and its test. CONTRIBUTING.md walks through the rest.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { readFamilies, rulesIndex } from './rule-families.ts';

const root = path.resolve(import.meta.dirname, '..');

const ruleSource = (id: string) => `import { defineRule, notice } from '../rule.ts';

// A working example: replace its texts and its check. CONTRIBUTING.md explains each field.
export default defineRule({
	id: '${id}',
	summary: 'The description in package.json is a placeholder.',
	why: 'The registry shows it to everyone who finds the package.',
	fix: 'Say in one sentence what the package does.',
	variants: { usual: notice() },
	needs: ['files'],
	check: ({ files: { manifest } }) => {
		if (manifest.description !== 'TODO') return [];
		return [
			{
				subject: 'description',
				message: \`The description of \${manifest.name} is still "TODO".\`,
				fix: 'Say in one sentence what the package does.',
				at: { key: ['description'] }
			}
		];
	}
});
`;

const testSource = (id: string) => `import { ruleCases } from '../support/rule-cases.ts';

ruleCases({
	'a description that is a placeholder': {
		manifest: { description: 'TODO' },
		finds: [['notice ${id} "description"', /still "TODO"/]]
	},
	'a description that only mentions the word': {
		manifest: { description: 'A TODO list for Svelte' },
		finds: []
	}
});
`;

function refuse(message: string): never {
	console.error(`${message} Nothing was written.`);
	process.exit(2);
}

const families = readFamilies();
const choices = `The families are ${[...families.keys()].join(', ')}.`;
const [family, id, ...extra] = process.argv[2]?.split('/') ?? [];
if (process.argv.length !== 3 || !family || !id || extra.length > 0)
	refuse(`Usage: npm run new-rule <family>/<id>, such as imports/import-cycle. ${choices}`);
if (!families.has(family)) refuse(`"${family}" is not a family of rules. ${choices}`);
if (!/^[a-z][a-z\d]*(-[a-z\d]+)*$/.test(id))
	refuse(`"${id}" is not a valid rule id. Write lower-case words joined by hyphens, such as import-cycle.`);

const exportNameOf = (ruleId: string) => ruleId.replace(/-(.)/g, (_, letter) => letter.toUpperCase());
for (const [otherFamily, ids] of families) {
	const other = ids.find((each) => exportNameOf(each) === exportNameOf(id));
	if (other) refuse(`The rule ${other} already exists, in src/rules/${otherFamily}. Choose another id.`);
}

const [ruleFile, testFile] = [`src/rules/${family}/${id}.ts`, `__tests__/rules/${id}.test.ts`];
for (const file of [ruleFile, testFile])
	if (fs.existsSync(path.join(root, file))) refuse(`${file} already exists. Choose another id.`);

const lines = fs.readFileSync(rulesIndex, 'utf8').split('\n');
const lastOfFamily = lines.findLastIndex((line) => line.includes(`from './${family}/`));
lines.splice(lastOfFamily + 1, 0, `export { default as ${exportNameOf(id)} } from './${family}/${id}.ts';`);

fs.writeFileSync(path.join(root, ruleFile), ruleSource(id));
fs.writeFileSync(path.join(root, testFile), testSource(id));
fs.writeFileSync(rulesIndex, lines.join('\n'));
// In a new process, which loads the index as it is now.
execFileSync(process.execPath, ['scripts/generate.ts'], { cwd: root, stdio: 'inherit' });

console.log(`Wrote ${ruleFile} and ${testFile}, and added the rule to src/rules/index.ts.
Replace the example in both files, then run:
  npm run test:quick -- ${testFile}
  npm run generate`);
