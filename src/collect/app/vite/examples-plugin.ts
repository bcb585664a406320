// Points the examples' imports of the library at the release, and resolves their other imports as their own site would.
import path from 'node:path';
import { isStylesheet } from '../../../base/file-kinds.ts';
import { contains, isFile, toPosix } from '../../../base/paths.ts';
import { splitSpecifier } from '../../files/resolve.ts';
import type { AppPlan } from '../plan.ts';
import { noteRead } from '../reuse/recorder.ts';
import { fileInSite, importsPackage, siteOf } from '../site-imports.ts';
import type { Plugin } from './types.ts';

const emptyModule = '\0svelte-gate:empty';

/** An example, or any other file that is neither installed nor virtual. */
export const isSiteFile = (id: string): boolean => path.isAbsolute(id) && !/[\\/]node_modules[\\/]/.test(id);

/** A file that is absent now may be there in a later run. */
function isPresent(file: string): boolean {
	const found = isFile(file);
	if (!found) noteRead(file);
	return found;
}

export function examplesPlugin({ name, importer: appFile, sites, installedFiles, dir }: AppPlan): Plugin {
	return {
		name: 'svelte-gate:examples',
		enforce: 'pre',
		async resolveId(source, importer, options) {
			if (!importer || !isSiteFile(importer) || path.isAbsolute(source)) return undefined;
			const { name: specifier, query } = splitSpecifier(source);
			// A site's styles need its own PostCSS and Tailwind, and change nothing that is checked.
			if (isStylesheet(specifier) && !query && !specifier.includes('.module.')) return emptyModule;

			const fromApp = async (): Promise<string | undefined> => {
				const [result] = await Promise.allSettled([
					this.resolve(source, appFile, { ...options, skipSelf: true })
				]);
				return result.status === 'fulfilled' ? result.value?.id : undefined;
			};
			const installed = importsPackage(specifier, name) ? await fromApp() : undefined;
			if (installed) return installed;
			const file = fileInSite(specifier, importer, siteOf(importer, sites), isPresent);
			if (file) return toPosix(installedFiles[file] ?? file) + query;
			// Where the site has no install of its own, it shares the package's.
			const isBare = /^[@\w]/.test(specifier) && !contains(dir, importer);
			if (!isBare) return undefined;
			return (await this.resolve(source, importer, { ...options, skipSelf: true })) ?? fromApp();
		},
		load: (id) => (id === emptyModule ? 'export default "";' : undefined)
	};
}
