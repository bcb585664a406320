import fs from 'node:fs';
import path from 'node:path';
import { whileServing } from './loopback.ts';

const candidates = process.env.PATH.split(path.delimiter).flatMap((dir) =>
	['chromium', 'chromium-browser', 'google-chrome'].map((name) => path.join(dir, name))
);
const executablePath = process.env.CHROME_BIN ?? candidates.find((file) => fs.existsSync(file));

/** A contributor may have no browser. CI must. */
export const lacksBrowser = !executablePath && !process.env.CI;

let shared;
/** One tab serves every visit, since a new one starts a process. Each app has an origin of its own. */
let tab;

async function launch() {
	const { chromium } = await import('playwright-core');
	// Only the app's own server can be reached, whatever a package asks for.
	const args = ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1', '--no-proxy-server'];
	const browser = await chromium.launch({
		args,
		...(executablePath ? { executablePath } : { channel: 'chrome' })
	});
	return browser.newContext();
}

export async function closeBrowser() {
	await (await shared)?.browser().close();
	shared = tab = undefined;
}

export const newPage = async () => (await (shared ??= launch())).newPage();

/** Loads an app's page, and returns its errors, its failed requests and the failure of its own check. */
export async function visit(origin) {
	const page = await (tab ??= newPage());
	const failures = [];
	page.on('pageerror', (error) => failures.push(`${error.name}: ${error.message}\n${error.stack}`));
	page.on('response', (response) => {
		if (response.status() >= 400) failures.push(`${response.status()} ${response.url()}`);
	});
	try {
		await page.goto(origin);
		const checkFailures = await page.evaluate(() =>
			globalThis.checked
				? globalThis.checked.then(
						() => [],
						(error) => [String(error)]
					)
				: ['The app did not start.']
		);
		return [...failures, ...checkFailures];
	} finally {
		await page.removeAllListeners();
		await page.goto('about:blank');
	}
}

export const visitFolder = (dir) => whileServing(dir, visit);
