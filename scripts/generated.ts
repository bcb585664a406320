// The files that are derived from the source. `npm run generate` writes them, and a test checks that they are up to date.
import { toJsonSchema } from '@valibot/to-json-schema';
import * as v from 'valibot';
import { stringify } from 'yaml';
import { cliOnly, optionSchemas, settingsSchema } from '../src/options/schema.ts';
import { rules } from '../src/rules/judge.ts';
import { exemptions } from '../src/rules/rule.ts';
import type { Rule } from '../src/rules/rule.ts';
import { readFamilies } from './rule-families.ts';

const outputs = {
	status: '`pass`, `fail`, or `error` if something could not be checked.',
	errors: 'The number of errors.',
	warnings: 'The number of warnings.',
	'cache-hit': '`true` if every package came from the cache.',
	'api-needs':
		'The largest bump that the public API of any package needs: `major`, `minor` or `patch`. Empty if nothing was compared, or the status is `error`.',
	'notes-file':
		'The path of release notes for the changes of the public API, in Markdown. Empty if nothing was compared, or the status is `error`.',
	'report-file': 'The path of the JSON report.',
	packages: 'The package folders, as a JSON array.',
	tarballs:
		'With `pack-dir`, the absolute paths of the tarballs, as a JSON array. Empty unless the run passes.',
	'migration-percent': 'In migration mode, the percentage of files that are done, from 0 to 100.',
	'patch-file':
		"The path of a patch for `git apply`: the findings' edits, or in migration mode the automatic conversions. Empty if a check has nothing to fix.",
	'html-file': 'In migration mode, the path of the HTML report.'
};

function actionManifest() {
	// No option has a default here, because it would always override svelte-gate.json.
	const inputs = Object.entries(optionSchemas)
		.filter(([name]) => !(cliOnly as string[]).includes(name))
		.map(([name, schema]) => [name, { description: v.getDescription(schema) }]);
	const manifest = {
		name: 'svelte-gate',
		description: 'Checks that a Svelte library will work for the people who install it.',
		branding: { icon: 'shield', color: 'orange' },
		inputs: {
			...Object.fromEntries(inputs),
			token: {
				description:
					'The token for the check run, the comment and the tracking issue. The gate works without one.',
				default: '${{ github.token }}'
			},
			matrix: {
				description:
					'Identifies the jobs of a matrix, so that each keeps its own comment and check run. There is no need to set it.',
				default: '${{ toJSON(matrix) }}'
			}
		},
		outputs: Object.fromEntries(
			Object.entries(outputs).map(([name, description]) => [name, { description }])
		),
		runs: { using: 'node24', main: 'dist/action.js' }
	};
	return `# Written by \`npm run generate\`.\n${stringify(manifest, { lineWidth: 0 })}`;
}

function settingsJsonSchema() {
	const schema = toJsonSchema(settingsSchema);
	const id = {
		anyOf: [{ enum: [...rules.keys()] }, { pattern: `^(${[...rules.keys()].join('|')})/.+$` }]
	};
	Object.assign(schema.properties!.rules, { propertyNames: { type: 'string', ...id } });
	return `${JSON.stringify({ title: 'svelte-gate.json', ...schema }, null, '\t')}\n`;
}

function variantsOf({ variants, exempt }: Rule) {
	const rows = Object.entries(variants).map(
		([name, { severity, breaks = severity === 'notice' ? 'Nobody' : '', when = 'Usually' }]) =>
			`| ${name === 'usual' ? '' : `\`${name}\``} | ${when} | ${severity} | ${breaks} |`
	);
	const table = ['| Variant | When | Severity | Who breaks |', '| --- | --- | --- | --- |', ...rows].join(
		'\n'
	);
	const { breaks = 'Nobody' } = variants.usual;
	const sentence = exempt ? `**No witness.** ${exemptions[exempt]}` : `**Who breaks.** ${breaks}.`;
	return rows.length === 1 ? sentence : exempt ? `${sentence}\n\n${table}` : table;
}

function familyTable(family: string, ids: string[]) {
	const rows = ids.map((id) => {
		const rule = rules.get(id);
		if (!rule) throw new Error(`src/rules/${family}/${id}.ts must define the rule with the id "${id}".`);
		return `| [${id}](#${id}) | ${rule.variants.usual.severity} | ${rule.summary} |`;
	});
	// Not a heading, whose anchor could collide with a rule's.
	const title = `**${family[0].toUpperCase()}${family.slice(1)}**`;
	return [title, '', '| Rule | Usual severity | Finds |', '| --- | --- | --- |', ...rows].join('\n');
}

function rulesPage() {
	return (
		[
			'<!-- Written by `npm run generate` from src/rules. -->',
			'# Rules',
			'An **error** means that a consumer breaks or a packaging rule is violated, a **warning** that some consumers will break, and a **notice** is advice. Each error and warning has a [witness](internals/witnesses.md), unless its rule says otherwise. Only files that an entry point reaches are checked, and a file that only declarations import is checked as types. [Settings](reference/options.md#svelte-gatejson) change the severity of any rule.',
			...[...readFamilies()].map(([family, ids]) => familyTable(family, ids)),
			...[...rules].map(
				([id, rule]) =>
					`## ${id}\n\n${rule.summary}\n\n**Why it matters.** ${rule.why}\n\n${variantsOf(rule)}\n\n**Fix.** ${rule.fix}`
			)
		].join('\n\n') + '\n'
	);
}

export const generatedFiles = {
	'action.yml': actionManifest(),
	'svelte-gate.schema.json': settingsJsonSchema(),
	'docs/rules.md': rulesPage()
};
