import { declarationsOf } from '../../base/resolve.ts';
import type { Edge } from '../../collect/files/resolve.ts';
import { describeSubpathImport } from '../imports/import-alias.ts';
import { describeWrongCase } from '../imports/import-case.ts';
import { describeMissing } from '../imports/import-missing.ts';
import { describeOutside } from '../imports/import-outside.ts';
import { describeUnpacked } from '../imports/import-unpacked.ts';
import { importFinding } from '../imports/shared/file-imports.ts';
import { defineRule, warning } from '../rule.ts';

export default defineRule({
	id: 'types-unresolved',
	summary: 'A declaration imports a file that a consumer in `bundler` mode cannot resolve.',
	why: 'With `skipLibCheck` the types silently become `any`. `A.svelte` pairs with `A.svelte.d.ts`.',
	fix: 'Ship the file, or correct the path.',
	variants: { usual: warning('TypeScript users, for whom the types become `any`') },
	needs: ['files'],
	check({ files }) {
		const findings = files.edges.flatMap((edge) => {
			if (edge.kind !== 'type') return [];
			const description =
				describeSubpathImport(edge) ??
				describeMissing(edge) ??
				describeUnpacked(edge) ??
				describeOutside(edge) ??
				describeWrongCase(edge, files);
			if (!description) return [];
			const message = `${description.message} Only types need it, and they turn into \`any\` for consumers.`;
			return { edge, finding: importFinding<never>(edge, { ...description, variant: undefined, message }) };
		});
		if (findings.length === 0) return [];
		// A declaration repeats its module's imports, which the `import-` rules report.
		const inCode = new Set(
			files.edges
				.filter(({ kind }) => kind !== 'type')
				.flatMap(({ file, specifier }) => declarationsOf(file).map((name) => `${name}\0${specifier}`))
		);
		const isInCode = ({ file, specifier }: Edge): boolean =>
			inCode.has(`${file}\0${specifier}`) || inCode.has(`${file}\0${specifier.replace(/\.ts$/, '.js')}`);
		return findings.filter(({ edge }) => !isInCode(edge)).map(({ finding }) => finding);
	}
});
