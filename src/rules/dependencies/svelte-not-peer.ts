import { defineRule, warning } from '../rule.ts';

export default defineRule({
	id: 'svelte-not-peer',
	summary: 'Svelte is in `dependencies` and not in `peerDependencies`.',
	why: 'An app can end up with two copies, which share neither context nor reactivity.',
	fix: 'Move it to `peerDependencies`, with a range of every version that works.',
	variants: { usual: warning('webpack apps whose Svelte is outside the range, and so is not shared') },
	needs: ['files'],
	check({ files: { manifest } }) {
		if (manifest.dependencies?.svelte === undefined || manifest.peerDependencies?.svelte !== undefined)
			return [];
		return [
			{
				subject: 'svelte',
				message:
					'Svelte is a dependency, not a peer, so an app on another version gets a second copy. Vite uses one of them; under webpack the components run on the wrong one.',
				fix: 'Move "svelte" to "peerDependencies", with a range of every version that works, since npm refuses to install beside any other. List it in "devDependencies" for your own work.',
				at: { key: ['dependencies', 'svelte'] }
			}
		];
	}
});
