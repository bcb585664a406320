import { notYetMoved } from '../old/index.ts';
import { defineRule, error } from '../rule.ts';

export default defineRule({
	id: 'optional-peer-required',
	summary: 'The root entry leads to a static import of an optional peer.',
	why: 'Bundlers resolve every import before they drop unused code, so the peer is not optional for anybody.',
	fix: 'Make the peer a required one. Or, in a major release, move the code that needs it to an entry of its own.',
	variants: { usual: error('Every app without that peer') },
	needs: ['files'],
	check: notYetMoved('optional-peer-required')
});
