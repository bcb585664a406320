import fs from 'node:fs';

const tableStarting = (title: string) => new RegExp(`^\\| ${title} \\|.*\\n(\\|.*\\n)*`, 'm');

/** Rewrites the table in a Markdown file whose first column has the given title. */
export function replaceTable(file: string, titles: string[], rows: string[][]) {
	const table = [titles, titles.map(() => '---'), ...rows]
		.map((cells) => `| ${cells.join(' | ')} |\n`)
		.join('');
	const old = tableStarting(titles[0]);
	const text = fs.readFileSync(file, 'utf8');
	if (!old.test(text)) throw new Error(`${file} has no table that starts with "${titles[0]}"`);
	fs.writeFileSync(
		file,
		text.replace(old, () => table)
	);
	return table;
}

/** Rewrites only the given rows and columns of that table, which are found by their titles. */
export function replaceCells(file: string, titles: string[], rows: string[][]) {
	const table = tableStarting(titles[0]).exec(fs.readFileSync(file, 'utf8'))?.[0] ?? '';
	const [oldTitles, , ...oldRows] = table
		.trimEnd()
		.split('\n')
		.map((line) => line.slice(2, -2).split(' | '));
	for (const cells of rows) {
		const row = oldRows.find(([title]) => title === cells[0]);
		for (const [index, title] of titles.entries()) {
			if (!row || !oldTitles.includes(title))
				throw new Error(`${file} has no cell in the row "${cells[0]}" and the column "${title}"`);
			row[oldTitles.indexOf(title)] = cells[index];
		}
	}
	replaceTable(file, oldTitles, oldRows);
}
