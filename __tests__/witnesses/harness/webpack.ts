import path from 'node:path';
import { promisify } from 'node:util';
import { write } from '../../support/library.ts';
import { page } from './app.ts';
import { visitFolder } from './browser.ts';
import { requireOf } from './tools.ts';

/** Follows svelte-loader's README, except for its alias of `svelte`, which names a folder that Svelte 5 lacks. */
function configOf({ dir, svelte }, require) {
	const ExtractCss = require('mini-css-extract-plugin');
	return {
		mode: 'production',
		context: dir,
		entry: './main.js',
		output: { path: path.join(dir, 'dist') },
		optimization: { minimize: false },
		resolve: {
			extensions: ['.mjs', '.js', '.svelte'],
			mainFields: ['svelte', 'browser', '...'],
			conditionNames: ['svelte', 'browser', '...']
		},
		module: {
			rules: [
				{ test: parseInt(svelte) >= 5 ? /\.(svelte|svelte\.js)$/ : /\.svelte$/, use: 'svelte-loader' },
				{ test: /node_modules\/svelte\/.*\.mjs$/, resolve: { fullySpecified: false } },
				{ test: /\.css$/, use: [ExtractCss.loader, require.resolve('css-loader')] }
			]
		},
		plugins: [new ExtractCss()]
	};
}

export async function webpack(app) {
	const require = requireOf('webpack');
	const stats = await promisify(require('webpack'))(configOf(app, require));
	const { errors } = stats.toJson({ all: false, errors: true });
	if (errors.length > 0) return errors.map(({ moduleName, message }) => `${moduleName}: ${message}`);
	const styles = stats.compilation.getAsset('main.css') ? '<link rel="stylesheet" href="main.css">' : '';
	write(app.dir, { 'dist/index.html': page(`${styles}<script defer src="main.js"></script>`) });
	return visitFolder(path.join(app.dir, 'dist'));
}
