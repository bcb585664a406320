import { defineRule, error } from '../rule.ts';

const wording = {
	'utf-16': {
		message: 'This file is saved as UTF-16, and build tools read it as UTF-8.',
		fix: 'Save it as UTF-8.'
	},
	'not-utf-8': {
		message:
			'This character is saved in another encoding than UTF-8, such as Latin-1, and Node refuses such a package.json.',
		fix: 'Save the file as UTF-8.'
	},
	'byte-order-mark': {
		message: 'This file starts with a byte-order mark, which the packager cannot read.',
		fix: 'Save it as UTF-8 without one.'
	}
};

export default defineRule({
	id: 'file-encoding',
	summary: 'A file with code, or package.json, is saved in a form that the tools cannot read.',
	why: 'The packager, bundlers and Node read UTF-16 as UTF-8 and get nonsense. Node refuses a package.json in Latin-1, and the packager one with a byte-order mark.',
	fix: 'Save it as plain UTF-8.',
	variants: { usual: error('Every app that uses the file') },
	needs: [],
	check: ({ encoding: sources = [], files }) => [
		...sources.map(({ file, encoding, point }) => ({
			subject: encoding,
			...wording[encoding],
			at: { source: file, point }
		})),
		...[...(files?.facts ?? [])]
			.filter(([, { utf16 }]) => utf16)
			.map(([file]) => ({ subject: 'utf-16', ...wording['utf-16'], at: { file } }))
	]
});
