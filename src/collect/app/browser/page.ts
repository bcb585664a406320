// The page's own code: it hydrates one scene at a time, and says what happened.
import { toPosix } from '../../../base/paths.ts';
import { createObserver, observer } from '../../server/observer.ts';
import type { Scene } from '../../server/protocol.ts';
import { isPage } from '../plan.ts';
import type { AppPlan } from '../plan.ts';

/** Runs before any module. */
const prelude = `
Error.stackTraceLimit = 100;
${observer} = (${createObserver.toString()})();
for (const canvas of [HTMLCanvasElement, OffscreenCanvas]) {
	const { getContext } = canvas.prototype;
	canvas.prototype.getContext = function (...args) {
		return getContext.apply(this, args) ?? (${observer}.lacks('canvas'), null);
	};
}`;

export const pageHtml = (script: string): string =>
	`<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,"><script>${prelude}</script><script type="module" src="/${script}"></script><body></body>`;

const svelte5 = `
import { flushSync, hydrate, unmount } from 'svelte';
function start(component, target, props) {
	const app = hydrate(component, { target, props });
	flushSync();
	return () => unmount(app);
}`;

const svelte4 = `
function start(Component, target, props) {
	const app = new Component({ target, props, hydrate: true });
	return () => app.$destroy();
}`;

/** It gives `globalThis.scenes` a `load` and a `run`, which take a scene's index. */
export function pageScript(plan: AppPlan, scenes: (Scene | undefined)[]): string {
	const list = scenes.map((scene) => {
		if (!scene) return 'undefined';
		const parts = [...scene.layouts, scene.file].map(
			(file) => `() => import(${JSON.stringify(toPosix(file))})`
		);
		return `{ parts: [${parts.join(', ')}], isExample: ${scene.isExample}, isPage: ${isPage(scene.file)} }`;
	});
	return `${plan.svelteMajor >= 5 ? svelte5 : svelte4}
import Layouts from ${JSON.stringify(toPosix(plan.layoutsComponent))};
const list = [${list.join(',\n')}];
const { setTimeout, requestAnimationFrame } = window;
const pause = (time) => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve, time)));
const observer = ${observer};
let parts, thrown, warnings;
function note(error) {
	const { name = 'Error', message = error, stack = '' } = Object(error);
	thrown ??= { name: String(name), message: String(message), stack: String(stack) };
}
// Without an error, it is a notice of the browser's, as from a ResizeObserver.
addEventListener('error', ({ error }) => error && note(error));
addEventListener('unhandledrejection', ({ reason }) => note(reason));
console.warn = (message) => {
	const code = /\\[svelte] (hydration_\\w+)/.exec(typeof message === 'string' ? message : '')?.[1];
	if (code) warnings.push({ message: code, stack: new Error().stack });
};
globalThis.scenes = {
	async load(index) {
		[thrown, warnings, parts, observer.ran, observer.absent] = [undefined, [], [], new Set(), []];
		for (const part of list[index].parts) await part().then((module) => parts.push(module.default), note);
	},
	async run(index, html, head, time) {
		const { isExample, isPage } = list[index];
		const firstTimer = setTimeout(() => {});
		const target = document.body.appendChild(document.createElement('div'));
		const headNodes = new Set(document.head.childNodes);
		document.head.insertAdjacentHTML('beforeend', head);
		const added = [...document.head.childNodes].filter((node) => !headNodes.has(node));
		target.innerHTML = html;
		try {
			if (!thrown) {
				const stop = isExample ? start(Layouts, target, { parts, data: observer.data, isPage }) : start(parts[0], target, {});
				await pause(time);
				await stop();
			}
		} catch (error) {
			note(error);
		}
		await new Promise((resolve) => setTimeout(resolve));
		for (let timer = setTimeout(() => {}); timer > firstTimer; timer--) clearTimeout(timer);
		for (const node of [target, ...added]) node.remove();
		return { thrown, warnings, ran: [...observer.ran], absent: thrown ? observer.absent : [] };
	}
};`;
}
