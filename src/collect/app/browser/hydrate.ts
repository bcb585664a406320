// Hydrates each scene in Chrome or Chromium.
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { launch } from 'puppeteer-core';
import type { Browser, Page } from 'puppeteer-core';
import { messageOf } from '../../../base/errors.ts';
import { available, unavailable } from '../../../base/result.ts';
import type { Result } from '../../../base/result.ts';
import { firstLine } from '../../../base/words.ts';
import type { SceneOutcome } from '../../server/protocol.ts';
import type { ClientTasks, PageOutcome } from '../client.ts';
import type { AppPlan } from '../plan.ts';
import { serveScenes } from './site.ts';
import type { Site } from './site.ts';

const [loadSeconds, runSeconds] = [30, 5];
/** How long a scene stays mounted when it is run alone. */
const confirmMilliseconds = 50;
const fileTypes = ['image', 'font', 'stylesheet', 'script', 'media'];

export async function hydrateAll(
	plan: AppPlan,
	{ browser: executablePath, scenes }: ClientTasks['hydrate']['input'],
	onProgress: (text: string) => void
): Promise<Result<PageOutcome[]>> {
	onProgress('building the page');
	const site = await serveScenes(
		plan,
		scenes.map(({ scene }) => scene)
	);
	if (!site.ok) return site;
	const started = await startBrowser(executablePath, site.value.origin, path.join(plan.dir, '../browser'));
	if (!started.ok) return started;

	try {
		return available(await runScenes(new Tab(started.value, site.value), scenes, site.value, onProgress));
	} catch (error) {
		// A scene's own errors are caught in the page. The verdict must not depend on a browser that fails.
		return unavailable(`the browser failed: ${firstLine(messageOf(error))}`);
	}
}

async function runScenes(
	tab: Tab,
	scenes: SceneOutcome[],
	site: Site,
	onProgress: (text: string) => void
): Promise<PageOutcome[]> {
	const outcomes: PageOutcome[] = [];
	for (const [index, rendered] of scenes.entries()) {
		if (!site.has(index)) continue;
		onProgress(`in the browser, ${index + 1} of ${scenes.length}`);
		let outcome = await tab.run(index, rendered, 0);
		// What an earlier scene left behind must not be blamed on this one, so it is run again in a new page.
		if (!outcome.hung && (outcome.thrown || outcome.warnings.length > 0 || tab.hasNewNotFound(outcome))) {
			await tab.close();
			outcome = await tab.run(index, rendered, confirmMilliseconds);
		}
		if (outcome.thrown || outcome.hung) await tab.close();
		outcomes.push(outcome);
	}
	return outcomes;
}

function startBrowser(executablePath: string, origin: string, userDataDir: string): Promise<Result<Browser>> {
	const args = [
		// Every request goes to our server, also one for loopback.
		`--proxy-server=${origin}`,
		'--proxy-bypass-list=<-loopback>',
		'--force-webrtc-ip-handling-policy=disable_non_proxied_udp',
		'--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
		'--disable-gpu',
		// Chrome's sandbox does not start for root, as in most containers.
		...(process.getuid?.() === 0 ? ['--no-sandbox'] : [])
	];
	const scratch = path.dirname(userDataDir);
	return launch({
		executablePath,
		userDataDir,
		args,
		env: { ...process.env, TMPDIR: scratch, TEMP: scratch, TMP: scratch },
		pipe: true,
		defaultViewport: { width: 1280, height: 800 }
	}).then(available, (error) =>
		unavailable(`${path.basename(executablePath)} did not start: ${firstLine(messageOf(error))}`)
	);
}

/** One page, which is opened when it is needed. */
class Tab {
	private readonly browser: Browser;
	private readonly site: Site;
	private page?: Page;
	private refused: { url: URL; type: string }[] = [];
	private readonly seenNotFound = new Set<string>();

	constructor(browser: Browser, site: Site) {
		this.browser = browser;
		this.site = site;
	}

	private async open(): Promise<Page> {
		const page = await this.browser.newPage();
		page.on('dialog', (dialog) => void Promise.allSettled([dialog.dismiss()]));
		page.on('request', (request) => {
			const url = new URL(request.url());
			if (/^https?:$/.test(url.protocol) && !this.site.serves(url))
				this.refused.push({ url, type: request.resourceType() });
		});
		const errors: unknown[] = [];
		page.once('pageerror', (error) => errors.push(error));
		await page.goto(this.site.origin);
		if (errors.length > 0) throw errors[0];
		return page;
	}

	async close(): Promise<void> {
		await this.page?.close();
		this.page = undefined;
	}

	/** Whether it asked in vain for a file that no earlier scene asked for. */
	hasNewNotFound({ notFound }: PageOutcome): boolean {
		const before = this.seenNotFound.size;
		for (const url of notFound) this.seenNotFound.add(url);
		return this.seenNotFound.size > before;
	}

	async run(index: number, { scene, html, head }: SceneOutcome, milliseconds: number): Promise<PageOutcome> {
		const { site } = this;
		const page = (this.page ??= await this.open());
		this.refused = [];
		// Undefined if the scene hangs, crashes the page or leaves it.
		const evaluate = async (code: string, seconds: number): Promise<{ value: unknown } | undefined> => {
			const [result] = await Promise.race([
				Promise.allSettled([page.evaluate(code)]),
				sleep(seconds * 1000, [], { ref: false })
			]);
			return result?.status === 'fulfilled' ? result : undefined;
		};
		const result =
			(await evaluate(`scenes.load(${index})`, loadSeconds)) &&
			(await evaluate(`scenes.run(...${JSON.stringify([index, html, head, milliseconds])})`, runSeconds));
		if (!result) return { scene, hung: true, ran: [], absent: [], warnings: [], notFound: [] };

		const { thrown, warnings, ran, absent } = result.value as SceneOutcome;
		const map = <Item extends { stack: string }>(item: Item): Item => ({
			...item,
			stack: site.mapStack(item.stack)
		});
		const usedNetwork = this.refused.some(({ type }) => type !== 'image' && type !== 'font');
		return {
			scene,
			ran,
			thrown: thrown && map(thrown),
			warnings: warnings.map(map),
			absent: [...absent.map(map), ...(usedNetwork ? [{ kind: 'network' as const, stack: '' }] : [])],
			notFound: this.refused
				.filter(({ url, type }) => url.origin === site.origin && fileTypes.includes(type))
				.map(({ url }) => url.pathname)
		};
	}
}
