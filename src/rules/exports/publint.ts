import { notYetMoved } from '../old/index.ts';
import { defineRule, error, notice, warning } from '../rule.ts';

export default defineRule({
	id: 'publint',
	summary: "One of publint's checks of the manifest and the packed files failed.",
	why: "These cover condition order, module formats and the like. The finding carries publint's code. What another rule here reports is left out.",
	fix: 'Follow the message; https://publint.dev/rules explains each code.',
	variants: {
		usual: notice('Any other code, or a file that only bundlers load'),
		EXPORTS_VALUE_INVALID: error('Node and webpack users of that entry', 'A target does not start with `./`'),
		BIN_FILE_NOT_EXECUTABLE: error('Whoever runs the command', 'A command has no shebang'),
		EXPORTS_DEFAULT_SHOULD_BE_LAST: warning(
			'Those for whom the hidden file is meant',
			'`default` hides a later condition that leads to another file'
		),
		EXPORTS_MISSING_ROOT_ENTRYPOINT: warning(
			'Whoever imports the package by its name',
			'`main` or `module` has no match in `exports`'
		),
		EXPORTS_GLOB_NO_DEPRECATED_SUBPATH_MAPPING: warning('Node users of those entries', 'A key ends in `/`'),
		FILE_INVALID_FORMAT: warning(
			'Node users of that entry',
			'A `.js` file that Node loads is not in the format that `type` declares'
		),
		FILE_INVALID_EXPLICIT_FORMAT: warning(
			'Node users of that entry',
			'A `.mjs` or `.cjs` file that Node loads is in the other format'
		)
	},
	needs: ['files', 'publint'],
	check: notYetMoved('publint')
});
