// What Svelte 3 gained on its way to 4.0, by its changelog. The generated tables start after that.
import type { Releases } from '../../../collect/frameworks/tables.ts';

export const earlyValues: Releases = {
	svelte: { hasContext: '3.30.1', SvelteComponentTyped: '3.31.0', getAllContexts: '3.39.0' },
	'svelte/store': { readonly: '3.56.0' }
};

const since = (release: string, names: string): Record<string, string> =>
	Object.fromEntries(names.split(' ').map((name) => [name, release]));

export const earlyTypes: Releases = {
	svelte: {
		SvelteComponentTyped: '3.31.0',
		...since('3.49.0', 'ComponentType ComponentProps'),
		ComponentEvents: '3.50.0',
		EventDispatcher: '4.0.0'
	},
	'svelte/action': { '*': '3.46.6' },
	'svelte/animate': { FlipParams: '3.46.2' },
	'svelte/elements': { '*': '3.55.0' },
	'svelte/motion': since('3.36.0', 'Spring Tweened'),
	'svelte/transition': since(
		'3.36.0',
		'EasingFunction BlurParams CrossfadeParams DrawParams FadeParams FlyParams ScaleParams SlideParams'
	)
};
