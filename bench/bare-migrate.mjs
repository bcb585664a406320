// The baseline for the migration report: Svelte's `migrate` over every component below the current folder, and nothing else.
import fs from 'node:fs';
import { createRequire } from 'node:module';

// The prebuilt CommonJS file, which loads faster than the compiler's ES modules.
const { migrate } = createRequire(import.meta.url)('svelte/compiler');
for (const filename of fs
	.readdirSync('src', { recursive: true })
	.filter((name) => name.endsWith('.svelte'))) {
	migrate(fs.readFileSync(`src/${filename}`, 'utf8'), { filename });
}
