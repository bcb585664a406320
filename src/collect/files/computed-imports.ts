import path from 'node:path';

/** The packed files that a relative `import()` can lead to, where `*` stands for what it computes. */
export function computedTargets(packed: ReadonlySet<string>, importer: string, pattern: string): string[] {
	const parts = path.posix.join(path.posix.dirname(importer), pattern).split('*');
	const [first = '', last = ''] = [parts.shift(), parts.pop()];
	return [...packed].filter((file) => {
		if (file === importer || !file.startsWith(first)) return false;
		let from = first.length;
		for (const part of parts) {
			const at = file.indexOf(part, from);
			if (at < 0) return false;
			from = at + part.length;
		}
		return file.slice(from).endsWith(last);
	});
}
