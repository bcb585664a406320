import { listSome } from '../../../base/words.ts';
import type { Unbuilt } from '../../../collect/unbuilt/index.ts';
import type { RuleFinding } from '../../rule.ts';

/** Puts the likely cause, and the option to pass, before what a finding says of a missing file. */
export function blameBuild(
	file: string,
	{ writers, folder }: Unbuilt,
	message: string
): Pick<RuleFinding, 'message' | 'fix'> {
	if (folder)
		return {
			message: `svelte-gate probably checked the wrong folder: ${folder}/ holds a package.json and ${file}. ${message}`,
			fix: `Pass \`--publish-dir ${folder}\`, or set "publish-dir" in the action or the settings.`
		};
	const names = listSome(writers.map(({ script }) => `"${script}"`));
	const scripts = writers.length > 0 ? ` Scripts that could write it: ${names}.` : '';
	return {
		message: `svelte-gate probably did not run the whole build (see \`--build\`): git ignores ${file}, and no step that ran wrote it.${scripts} ${message}`,
		fix: `Pass \`--build "${writers[0]?.build ?? '<the command that writes it>'}"\`, or set "build" in the action or the settings. If nothing is meant to write the file, correct package.json.`
	};
}
