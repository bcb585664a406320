// The app that a trial uses: the real package, installed once, and a few lines that import one entry.
import fs from 'node:fs';
import path from 'node:path';
import { exists, write } from '../../__tests__/support/library.ts';
import { appFiles } from '../../__tests__/witnesses/harness/app.ts';
import { installers } from '../../__tests__/witnesses/harness/install.ts';
import { downloads } from '../npm-packages.ts';

/** Returns the app, and any errors from installing it. */
export async function installedApp({ name, tarball }, svelte: string, installer = 'pnpm without hoisting') {
	const folder = `${path.basename(tarball, '.tgz')}-svelte-${svelte}-${installer.split(' ')[0]}`;
	const app = { name, tarball, svelte, withLoader: true, dir: path.join(downloads, 'survey-apps', folder) };
	if (exists(app.dir, 'installed')) return { app, installErrors: [] };
	fs.rmSync(app.dir, { recursive: true, force: true });
	write(app.dir, appFiles(app));
	const installErrors = await installers[installer](app);
	if (installErrors.length === 0) write(app.dir, { installed: '' });
	return { app, installErrors };
}

export const renderingFailed = 'Rendering failed:';

/** Tries each export that is named like a component, without props, and throws all the failures at once. */
const renderEach = (render: string) => `const failures = [];
for (const [name, Component] of Object.entries(library)) {
	if (typeof Component !== 'function' || !/^([A-Z]|default$)/.test(name)) continue;
	try {
		${render};
	} catch (error) {
		failures.push(error.stack);
	}
}
if (failures.length > 0) throw new Error('${renderingFailed} ' + failures.join('\\n'));`;

/** A component without a declaration gets the type that Svelte gives to any `.svelte` file. The error names each one. */
const typedUse = (specifier: string) => `import 'svelte';
import * as library from '${specifier}';
import Undeclared from './undeclared.svelte';
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
type Untyped<Of> = { [Name in keyof Of]: Same<Of[Name], typeof Undeclared> extends true ? Name : never }[keyof Of];
type InNamespaces<Of> = { [Name in keyof Of]: Untyped<Of[Name]> & string }[keyof Of];
declare const untyped: Untyped<typeof library> | Extract<InNamespaces<typeof library>, Capitalize<string>>;
export const none: never = untyped;
`;

/** The app's own files for every consumer. The namespace is assigned to a global, so that no bundler can tree-shake it. */
export function usingFiles(app, { specifier, renders, named, hydrated }) {
	const byName = named
		? `import { ${named} as named } from '${specifier}';\nglobalThis.named = named;\n`
		: '';
	const importing = byName || `import * as library from '${specifier}';\nglobalThis.library = library;\n`;
	const [imports, mounting] =
		parseInt(app.svelte) >= 5
			? ["import { mount } from 'svelte';\n", 'mount(Component, { target: document.body })']
			: ['', 'new Component({ target: document.body })'];
	return {
		...appFiles(app),
		'App.svelte': hydrated
			? `<script>\n${importing}const Shown = library['${hydrated}'] ?? library.default;\n</script>\n<Shown />\n`
			: `<script>\n${importing}</script>\n`,
		'use.js': `${importing}process.exit();\n`,
		'use.cjs': `require('${specifier}');\nprocess.exit();\n`,
		'use.ts': typedUse(specifier),
		...(renders && {
			'check.js': `${imports}export default () => {\n${renderEach(mounting)}\n};\n`,
			'server.js': `import { render } from 'svelte/server';\n${importing}${renderEach('render(Component).body')}\n`
		})
	};
}
