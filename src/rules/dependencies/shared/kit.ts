// Imports of SvelteKit's modules.
import { isKitModule } from '../../../collect/files/model.ts';
import type { Model } from '../../../collect/files/model.ts';
import type { Edge } from '../../../collect/files/resolve.ts';

export const kitImports = ({ edges }: Model): Edge[] =>
	edges.filter(({ specifier, optional }) => isKitModule(specifier) && !optional);

/** Whether esm-env could replace the import. It has no `building` or `version`. */
export const isEnvironment = ({ specifier, names }: Edge): boolean =>
	/^\$app\/(environment|env)$/.test(specifier) &&
	names.every(({ name }) => name !== 'building' && name !== 'version');

export const useEsmEnv =
	'Import `BROWSER` and `DEV` from `esm-env`, which works with any bundler, and add it to "dependencies"';
