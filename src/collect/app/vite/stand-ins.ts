// What SvelteKit gives an app, for an app that has no router and no backend.
import { observer } from '../../server/observer.ts';

const constants = (values: Record<string, string>): string =>
	Object.entries(values)
		.map(([name, value]) => `export const ${name} = ${value};`)
		.join('\n');

const functions = (names: string, body: string): string =>
	constants(Object.fromEntries(names.split(' ').map((name) => [name, body])));

const page = `{ url: new URL('http://localhost/'), route: { id: '/' }, status: 200, error: null, form: null, state: {}, params: ${observer}.data, data: ${observer}.data }`;
const needsRequest = `() => { ${observer}.lacks('data'); throw new Error('There is no request.'); }`;

function kitModules(isServer: boolean): Record<string, string> {
	const environment = constants({
		browser: String(!isServer),
		building: 'false',
		dev: 'true',
		version: "''"
	});
	return {
		'$app/environment': environment,
		'$app/env': environment,
		'$app/state': constants({
			page,
			navigating: '{ from: null, to: null, type: null, willUnload: null, delta: null, complete: null }',
			updated: '{ current: false, check: async () => false }'
		}),
		'$app/stores': `import { readable } from 'svelte/store';\n${constants({
			page: `readable(${page})`,
			navigating: 'readable(null)',
			updated: '{ ...readable(false), check: async () => false }',
			getStores: '() => ({ page, navigating, updated })'
		})}`,
		'$app/navigation': [
			functions(
				'afterNavigate beforeNavigate onNavigate disableScrollHandling pushState replaceState snapshot',
				'() => {}'
			),
			functions('goto invalidate invalidateAll refreshAll preloadCode preloadData', 'async () => {}')
		].join('\n'),
		'$app/paths': [
			constants({ base: "''", assets: "''", match: 'async () => null' }),
			functions('asset resolve resolveRoute', '(path) => path')
		].join('\n'),
		'$app/forms': constants({
			enhance: '() => ({ destroy() {} })',
			applyAction: 'async () => {}',
			deserialize: 'JSON.parse'
		}),
		'$app/server': [
			functions('getRequestEvent read requested', needsRequest),
			functions(
				'command form prerender query',
				`Object.assign(() => ${needsRequest}, { batch: () => ${needsRequest} })`
			)
		].join('\n'),
		'$env/dynamic/public': constants({ env: `${observer}.data` }),
		'$env/dynamic/private': constants({ env: `${observer}.data` })
	};
}

/** Its names are the app's own variables, so each importer gets a module of its own. */
export const isStaticEnvironment = (specifier: string): boolean =>
	/^\$(env\/static|app\/env)\//.test(specifier);

/** Exports every word of the importer that could name a variable, as an empty text. */
export const staticEnvironmentFor = (importerText: string): string =>
	constants(Object.fromEntries((importerText.match(/\b[A-Z]\w*/g) ?? []).map((name) => [name, "''"])));

export const standInFor = (specifier: string, isServer: boolean): string | undefined =>
	specifier.startsWith('$') ? kitModules(isServer)[specifier] : undefined;
