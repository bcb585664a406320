import { lastLines, shorten } from '../../base/words.ts';
import type { BuildFailure } from '../../collect/build-failure/evidence.ts';
import { blameBuild } from '../exports/shared/unbuilt.ts';
import { defineRule, error } from '../rule.ts';
import type { RuleFinding } from '../rule.ts';

export default defineRule({
	id: 'build-failed',
	summary: 'The script that packages the library failed.',
	why: 'There is nothing to publish. The finding is at the faulty source line where that can be found, and otherwise at the script. Tests and linters in the script are not run.',
	fix: 'Correct what the message names.',
	exempt: 'repository',
	variants: { usual: error() },
	needs: ['buildFailures'],
	check({ buildFailures, files, unbuilt }) {
		// Where files were packed, it is a dependency's build that failed.
		const [missing] = files ? [] : (unbuilt ?? []);
		return buildFailures
			.map(describe)
			.map((finding) => ({ ...finding, ...(missing && blameBuild(...missing, finding.message)) }));
	}
});

function describe(failure: BuildFailure): RuleFinding {
	const at = { source: failure.file, point: failure.point };
	if (failure.kind === 'source') {
		const { message, code } = failure;
		return {
			subject: code ?? 'source',
			code,
			message: `The build failed here. ${message}${code ? ` (${code})` : ''}`,
			fix: 'Correct this and run again: nothing else could be checked.',
			at
		};
	}
	const { command, status, output } = failure;
	const ending = typeof status === 'number' ? `exited with status ${status}` : `was ended by ${status}`;
	const withoutStack = output.split(/\r?\n/).filter((line) => line.trim() && !/^\s+at /.test(line));
	const tail = lastLines(withoutStack.map((line) => shorten(line, 200)).join('\n'), 12);
	return {
		// A script that fails in another way is another problem. Numbers are mostly times.
		subject: `${command}\n${tail.replace(/\d+/g, '')}`,
		message: `\`${command}\` ${ending}${tail ? `. Its last output:\n${tail}` : ' and printed nothing.'}`,
		fix: 'Run the command yourself to see all of its output, or choose another with the build option.',
		at
	};
}
