import fs from 'node:fs';

/** Rewrites the table in a Markdown file whose first column has the given title. */
export function replaceTable(file: string, titles: string[], rows: string[][]) {
	const table = [titles, titles.map(() => '---'), ...rows]
		.map((cells) => `| ${cells.join(' | ')} |\n`)
		.join('');
	const old = new RegExp(`^\\| ${titles[0]} \\|.*\\n(\\|.*\\n)*`, 'm');
	const text = fs.readFileSync(file, 'utf8');
	if (!old.test(text)) throw new Error(`${file} has no table that starts with "${titles[0]}"`);
	fs.writeFileSync(
		file,
		text.replace(old, () => table)
	);
	return table;
}
