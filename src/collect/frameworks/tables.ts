// In which release each export of Svelte and Kit was added or removed. The scripts of the same names write the tables.
import kit from './kit-exports.json' with { type: 'json' };
import svelte from './svelte-exports.json' with { type: 'json' };
import svelteTypes from './svelte-types.json' with { type: 'json' };

/** A release by module and name. The name `*` stands for the module itself. */
export type Releases = Record<string, Record<string, string> | undefined>;

export const svelteExports = svelte as typeof svelte & Record<'added' | 'removed', Releases>;
export const kitExports = kit as typeof kit & Record<'added' | 'removed', Releases>;
export { svelteTypes };

/** `latest` is the newest release that the tables know. */
export const frameworks = {
	svelte: { title: 'Svelte', modules: /^svelte($|\/)/, latest: svelte.latest },
	'@sveltejs/kit': { title: 'SvelteKit', modules: /^\$app\//, latest: kit.latest }
};

export type FrameworkName = keyof typeof frameworks;

const isIn = (releases: Releases, specifier: string, name: string): boolean =>
	Object.hasOwn(releases[specifier] ?? {}, name);

/** Whether a module of Svelte, or a value in it, is in some releases only. The rules about versions report those. */
export const isVersionedValue = (specifier: string, name: string): boolean =>
	isIn(svelteExports.added, specifier, name) || isIn(svelteExports.removed, specifier, name);

/** The same for a name that may be a type. */
export const dependsOnSvelteVersion = (specifier: string, name = '*'): boolean =>
	isVersionedValue(specifier, name) || isIn(svelteTypes.added, specifier, name);
