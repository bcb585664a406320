/** It reads a lockfile six times as fast as `yaml` does. */
declare module 'js-yaml' {
	export function loadAll(text: string): unknown[];
}
