import path from 'node:path';
import type { PreprocessorGroup } from 'svelte/compiler';
import { messageOf } from '../../../base/errors.ts';
import { findUp } from '../../../base/paths.ts';
import { available, unavailable } from '../../../base/result.ts';
import type { Result } from '../../../base/result.ts';
import { readText } from '../../../base/text.ts';
import type { SourcesRequest } from '../facts.ts';
import { compilerOf } from './compiler.ts';
import { loadConfig } from './config.ts';

const postcssConfigs = ['', '.json', '.yaml', '.yml', '.js', '.cjs', '.mjs', '.ts', '.cts', '.mts'].flatMap(
	(extension) => [`.postcssrc${extension}`, `postcss.config${extension}`]
);
const unusualAtRule = /@(?!media|keyframes|supports|container|layer|font-face|starting-style|property)/;

/** Starting Vite takes a second, and without PostCSS plugins it reads no other file for plain CSS. */
function skippingPlainCss(group: PreprocessorGroup): PreprocessorGroup {
	const { name, style } = group;
	if (name !== 'vite-preprocess' || !style) return group;
	return {
		...group,
		style: (block) => (block.attributes.lang || unusualAtRule.test(block.content) ? style(block) : undefined)
	};
}

/**
 * For each component, the absolute paths of the files that the project's preprocessors read, or why they failed.
 * The packager drops that list, so they are run again.
 */
export async function preprocessorDependencies({
	toolchain,
	sources
}: SourcesRequest): Promise<Result<string[]>[]> {
	const configured = [(await loadConfig(toolchain)).config.preprocess ?? []].flat();
	if (configured.length === 0) return sources.map(() => available([]));
	const groups = findUp(postcssConfigs, toolchain.dir) ? configured : configured.map(skippingPlainCss);
	const results: Result<string[]>[] = [];
	for (const filename of sources) {
		try {
			const { dependencies = [] } = await compilerOf(toolchain).preprocess(readText(filename), groups, {
				filename
			});
			results.push(available(dependencies.map((file) => path.resolve(toolchain.dir, file))));
		} catch (error) {
			results.push(unavailable(messageOf(error)));
		}
	}
	return results;
}
