import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { cli } from '../support/cli.ts';
import { repository, scratch, script, write } from '../support/library.ts';

const candidates = process.env.PATH.split(path.delimiter).flatMap((dir) =>
	['chromium', 'chromium-browser', 'google-chrome'].map((name) => path.join(dir, name))
);
const executablePath = process.env.CHROME_BIN ?? candidates.find((file) => fs.existsSync(file));

// A contributor may have no browser. CI must.
test.skipIf(!executablePath && !process.env.CI)(
	'the page filters, shows before and after, loads nothing and runs none of the source',
	async () => {
		const hostile = '</pre></template><img src=x onerror="document.title=1">';
		const dir = repository(
			{
				'Done.svelte': '<hr />',
				"Prop'&lt;.svelte": script(`export let a = '${hostile}';`, '{a}'),
				'Named.svelte': '<slot name="head" />'
			},
			null
		);
		const out = scratch();
		write(out, { 'page.html': (await cli(dir, ['migration', '--format', 'html'])).stdout });

		const browser = await chromium.launch(executablePath ? { executablePath } : { channel: 'chrome' });
		onTestFinished(() => browser.close());
		const page = await browser.newPage();
		const events = [];
		page
			.on('request', (request) => events.push(path.basename(request.url())))
			.on('pageerror', (error) => events.push(error))
			.on('console', (message) => events.push(message.text()));
		await page.goto(pathToFileURL(path.join(out, 'page.html')).href);

		const shown = () =>
			page.locator('#files > tbody:visible > tr:first-child > td:first-child').allTextContents();
		expect(await shown()).toEqual(["Prop'&lt;.svelte", 'Named.svelte', 'Done.svelte']);
		await page.getByLabel('Filter').fill('SLOT head');
		expect([await shown(), await page.locator('output').textContent()]).toEqual([
			['Named.svelte'],
			'1 of 3 files'
		]);
		await page.getByLabel('Filter').fill('');
		await page.getByLabel('Status').selectOption('automatic');
		await page.getByRole('button').click();

		const [before, after] = await page.locator('pre').allTextContents();
		expect(before).toContain(`export let a = '${hostile}'`);
		expect(after).toContain('$props()');
		expect([await page.title(), await page.locator('img').count(), events]).toEqual([
			'Svelte 5 migration: 33%',
			0,
			['page.html']
		]);
	}
);
