import { testInfix } from '../../collect/files/unused-files.ts';

/** Whatever fails in a test that an entry leads to, the remedy is not to publish it. Undefined for any other file. */
export function adviceForTest(file: string): string | undefined {
	return testInfix.test(file) || /(^|\/)__tests?__\//.test(file)
		? 'This is a test or a story, which no app needs. Remove the key of "exports" or the re-export that leads to it, and leave it out of "files".'
		: undefined;
}
