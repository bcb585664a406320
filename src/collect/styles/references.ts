// What shipped styles refer to outside the package.
import path from 'node:path';
import { isFile } from '../../base/paths.ts';
import { referencesInCss } from '../../base/syntax/assets.ts';
import { readText } from '../../base/text.ts';
import { packageNameOf } from '../../project/manifest.ts';
import { collected } from '../collector.ts';
import type { Collected, PackedPackage } from '../collector.ts';
import { constructsOf } from '../files/model.ts';
import type { Model } from '../files/model.ts';
import { splitSpecifier } from '../files/resolve.ts';

interface Reference {
	file: string;
	offset: number;
	specifier: string;
}

export interface StyleReferences {
	/** Each `@import` of a package. */
	packages: (Reference & { name: string })[];
	/** Each URL from the site's root, with the file that the project's own site serves for it. */
	siteFiles: (Reference & { served: string })[];
}

/** Kit's and Vite's. */
const staticFolders = ['static', 'public'];

export function collectStyleReferences(
	{ publication: { dir }, checkout }: PackedPackage,
	model: Model
): Collected<StyleReferences> {
	const styles = [
		...[...model.stylesheets.keys()]
			.filter((file) => model.reached.has(file))
			.map((file) => ({ file, start: 0, end: undefined })),
		...constructsOf(model, 'plain-style').map(({ file, offset, detail }) => ({
			file,
			start: offset,
			end: Number(detail)
		}))
	];
	const site = checkout?.pkg.project.dir;
	const found: StyleReferences = { packages: [], siteFiles: [] };
	for (const { file, start, end } of styles) {
		const css = readText(path.join(dir, file)).slice(start, end);
		for (const { specifier, offset, kind } of referencesInCss(css, start)) {
			const { name: url } = splitSpecifier(specifier);
			if (site && /^\/[^/]/.test(url)) {
				const served = staticFolders
					.map((folder) => folder + path.posix.normalize(url).replaceAll('%20', ' '))
					.find((each) => isFile(path.join(site, each)));
				if (served) found.siteFiles.push({ file, offset, specifier, served });
			}
			// webpack marks a package with `~`.
			const name = packageNameOf(url.replace(/^~/, ''));
			const couldBePackage = kind === 'css' && /^(@[\w.-]+\/)?\w[\w.-]*$/.test(name);
			// In CSS, a bare name is first of all a file beside the stylesheet.
			const beside = path.posix.join(path.posix.dirname(file), url);
			if (couldBePackage && !model.exists(beside) && !model.exists(`${beside}.css`))
				found.packages.push({ file, offset, specifier, name });
		}
	}
	return collected(found);
}
