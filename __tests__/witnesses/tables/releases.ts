import { archive } from '../../support/library.ts';
import { glazeLibrary, glazeTypes, inNode } from './fixtures.ts';

/** Release 1.1.0, compared with 1.0.0, which is the same library without these changes. */
const nextRelease = (files, manifest) =>
	glazeLibrary(
		{ ...files, 'earlier.tgz': archive(glazeLibrary()), 'svelte-gate.json': { against: 'earlier.tgz' } },
		{ version: '1.1.0', ...manifest }
	);

export const releaseWitnesses = {
	'api-break': {
		...inNode,
		library: nextRelease({
			'lib/index.js': "export { glaze as coat } from './glaze.js';\n",
			'lib/index.d.ts': glazeTypes.replace('glaze', 'coat')
		}),
		breaks: /does not provide an export named 'glaze'/,
		advice: /Restore `(\w+)`/,
		follow: (author, name) => {
			author.replace('lib/index.js', '{ ', `{ ${name}, `);
			author.replace('lib/index.d.ts', 'export', `export declare function ${name}(): string;\nexport`);
		}
	},
	'api-break:manifest': {
		...inNode,
		install: 'npm',
		toolchain: 'kit2',
		library: nextRelease({}, { peerDependencies: { svelte: '~5.46.0' } }),
		breaks: /ERESOLVE/,
		advice: /Ask no more of `(\w+)`/,
		follow: (author, name, message) =>
			author.set({ peerDependencies: { [name]: /instead of `(.+?)`/.exec(message)[1] } })
	}
};
