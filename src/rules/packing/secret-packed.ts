import { notYetMoved } from '../old/index.ts';
import { defineRule, error } from '../rule.ts';

export default defineRule({
	id: 'secret-packed',
	summary: 'A `.env` file, a private key or a registry token would be published.',
	why: 'Whoever installs the package can read it, and a release cannot be taken back. Templates such as `.env.example`, public keys and certificates are fine. Code and documents are not searched, and no report quotes the file.',
	fix: 'Keep the file out of the package. If a release already has it, replace the credentials.',
	exempt: 'disclosure',
	variants: { usual: error() },
	needs: ['files'],
	check: notYetMoved('secret-packed')
});
