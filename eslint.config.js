import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import ts from 'typescript-eslint';

export default defineConfig(
	{ ignores: ['dist', 'examples/*/dist', '**/.svelte-kit'] },
	js.configs.recommended,
	ts.configs.recommended,
	{
		files: ['src/**/*.ts'],
		extends: [ts.configs.recommendedTypeChecked],
		languageOptions: { parserOptions: { projectService: true } },
		rules: {
			'@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }]
		}
	}
);
