export type FileKind = 'component' | 'runes-module' | 'module' | 'declaration';

/** Undefined for a file that holds no code. */
export function kindOf(file: string): FileKind | undefined {
	if (file.endsWith('.svelte')) return 'component';
	if (/\.d\.([cm]?ts|\w+\.ts)$/.test(file)) return 'declaration';
	// vite-plugin-svelte also compiles `x.svelte.test.js` and the like.
	if (/\.svelte\.([^./]+\.)*[jt]s$/.test(file)) return 'runes-module';
	return /\.[cm]?[jt]s$/.test(file) ? 'module' : undefined;
}

export const isTypeScript = (file: string): boolean => /\.[cm]?ts$/.test(file);

export const isStylesheet = (file: string): boolean => /\.(css|scss|sass|less|styl|pcss|postcss)$/.test(file);

/** `vite.config.js` and the like at the top of a package, which no consumer loads. */
export const isToolConfig = (file: string): boolean =>
	/^[^/]*(\.config|\.setup|rc)\.[cm]?[jt]s$/.test(file) && !file.startsWith('tailwind');
