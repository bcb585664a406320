// Validates recorded requests against GitHub's published description of its REST API.
import fs from 'node:fs';
import path from 'node:path';
import Ajv from 'ajv';
import { extract } from 'tar';
import { downloads, tarballOf } from '../../scripts/npm-packages.ts';

/** One file of a package, without unpacking the rest: this one has hundreds of megabytes. */
export function publishedJson(name, version, file) {
	const dir = path.join(downloads, `${name.replace(/\W/g, '-')}-${version}`);
	if (!fs.existsSync(dir)) {
		const tarball = tarballOf(name, version);
		const draft = fs.mkdtempSync(`${dir}-`);
		extract({ file: tarball, cwd: draft, sync: true, strip: 1 }, [`package/${file}`]);
		fs.renameSync(draft, dir);
	}
	return JSON.parse(fs.readFileSync(path.join(dir, file), 'utf8'));
}

let description;
export const loadDescription = () =>
	(description ??= publishedJson('@octokit/openapi', '24.0.0', 'generated/api.github.com.json'));

/** Inlines references, and turns OpenAPI's `nullable` into JSON Schema. */
function plain(value) {
	if (Array.isArray(value)) return value.map(plain);
	if (!value || typeof value !== 'object') return value;
	if (value.$ref)
		return plain(
			value.$ref
				.split('/')
				.slice(1)
				.reduce((part, key) => part[key], description)
		);
	const entries = Object.entries(value).filter(
		([key]) => !['nullable', 'discriminator', 'example', 'examples'].includes(key)
	);
	const schema = Object.fromEntries(entries.map(([key, part]) => [key, plain(part)]));
	return value.nullable ? { anyOf: [schema, { type: 'null' }] } : schema;
}

/** What is wrong with a request, if anything. Keys that the description lacks count, since GitHub ignores them silently. */
export function schemaErrorsOf({ line, query, body }) {
	const [method, pathname] = line.split(' ');
	const fits = (template) => new RegExp(`^${template.replace(/\{[^}]+\}/g, '[^/]+')}$`).test(pathname);
	const { paths } = loadDescription();
	const [template] = Object.keys(paths)
		.filter((each) => fits(each) && paths[each][method.toLowerCase()])
		.sort((a, b) => a.split('{').length - b.split('{').length);
	if (!template) return [`${line}: no such operation`];

	const { parameters = [], requestBody } = paths[template][method.toLowerCase()];
	const inQuery = plain(parameters).filter((parameter) => parameter.in === 'query');
	const bodySchema = plain(requestBody?.content['application/json'].schema) ?? {};
	const checks = [
		[
			{
				properties: Object.fromEntries(inQuery.map(({ name, schema }) => [name, schema])),
				additionalProperties: false
			},
			{ ...query },
			true
		],
		[{ ...bodySchema, additionalProperties: false }, body ?? {}, false]
	];
	return checks.flatMap(([schema, value, coerceTypes]) => {
		const ajv = new Ajv({ strict: false, validateFormats: false, coerceTypes });
		return ajv.validate(schema, value) ? [] : [`${line}: ${ajv.errorsText()}`];
	});
}
