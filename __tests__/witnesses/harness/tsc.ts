import path from 'node:path';
import { downloads } from '../../../scripts/npm-packages.ts';
import { requireOf } from './tools.ts';

const modes = {
	bundler: { module: 'esnext', moduleResolution: 'bundler' },
	nodenext: { module: 'nodenext', moduleResolution: 'nodenext' }
};

/** Parsing the DOM's and Svelte's declarations takes most of a check, and they never change. */
const parsed = new Map();

function hostOf(ts, options, mode) {
	const host = ts.createCompilerHost(options);
	const getSourceFile = (file, ...rest) => {
		if (!file.startsWith(downloads)) return host.getSourceFile(file, ...rest);
		const key = `${mode} ${file}`;
		if (!parsed.has(key)) parsed.set(key, host.getSourceFile(file, ...rest));
		return parsed.get(key);
	};
	return { ...host, getSourceFile };
}

/** Checks the app's `use.ts` and, with `checkDeclarations`, the library's own files, as without `skipLibCheck`. */
export const tsc = (mode) => (app) => {
	const ts = requireOf('svelte5')('typescript');
	const settings = { ...modes[mode], target: 'es2022', strict: true, noEmit: true, types: [] };
	const { options } = ts.convertCompilerOptionsFromJson(settings, app.dir);
	const root = path.join(app.dir, 'use.ts');
	const program = ts.createProgram([root], options, hostOf(ts, options, mode));
	const isChecked = ({ fileName }) =>
		path.resolve(fileName) === root ||
		(app.checkDeclarations && fileName.includes(`/node_modules/${app.name}/`));
	const format = { getCurrentDirectory: () => app.dir, getCanonicalFileName: String, getNewLine: () => '\n' };
	return program
		.getSourceFiles()
		.filter(isChecked)
		.flatMap((file) => [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)])
		.map((diagnostic) => ts.formatDiagnostic(diagnostic, format));
};
