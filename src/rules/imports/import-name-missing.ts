import { notYetMoved } from '../old/index.ts';
import { defineRule, error } from '../rule.ts';

export default defineRule({
	id: 'import-name-missing',
	summary: 'A name is imported that its module does not export at run time.',
	why: "The consumer's build or page fails. Most often the name is a type, imported without `type`. The package's own files are read for this, and a dependency's names are found by the server import.",
	fix: 'Correct the name, or write `type` before it.',
	variants: { usual: error('Every app, when it is built or the page loads') },
	needs: ['files'],
	check: notYetMoved('import-name-missing')
});
