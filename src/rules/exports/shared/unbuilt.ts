import { listSome } from '../../../base/words.ts';
import type { Unbuilt } from '../../../collect/unbuilt/evidence.ts';
import { nameOfWriter } from '../../../project/plan/writers.ts';
import type { RuleFinding } from '../../rule.ts';

/** Starts the `group` of the findings, of whatever rule, that one change of the build would fix. */
export const buildGroup = 'the build: ';

/** Puts the likely cause, and the option to pass, before what a finding says of a missing file. */
export function blameBuild(
	file: string,
	{ writers, folder, source, copy }: Unbuilt,
	message: string
): Pick<RuleFinding, 'message' | 'fix' | 'group'> {
	if (copy)
		return {
			message: `The build's \`${copy.command}\` copies the folder's contents on macOS, but here it copied the folder itself, so ${file} is one level too deep. ${message}`,
			fix: `Write \`${copy.from}/.\` in that command, which copies the contents on every system, or run svelte-gate on macOS.`,
			group: buildGroup + copy.command
		};
	if (folder)
		return {
			message: `svelte-gate probably checked the wrong folder: ${folder}/ holds a package.json and ${file}. ${message}`,
			fix: `Pass \`--publish-dir ${folder}\`, or set "publish-dir" in the action or the settings.`,
			group: buildGroup + folder
		};
	const names = listSome(writers.map(nameOfWriter));
	const build = writers[0]?.build ?? '<the command that writes it>';
	const scripts = writers.length > 0 ? ` Scripts that could write it: ${names}.` : '';
	return {
		message: `svelte-gate probably did not run the whole build (see \`--build\`): git ignores ${source ?? file}, and no step that ran wrote it.${scripts} ${message}`,
		fix: `Pass \`--build "${build}"\`, or set "build" in the action or the settings. If nothing is meant to write the file, correct the path.`,
		group: buildGroup + build
	};
}
