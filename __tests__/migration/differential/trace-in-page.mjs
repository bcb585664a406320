// Runs in the browser: mounts one app in a frame of its own, uses it, and notes all that a person or a log would show.

/** `modules` is the app as CommonJS by path, and `runtime` a script that defines Svelte's. */
export async function traceInPage({ runtime, modules, top }) {
	const frame = globalThis.document.body.appendChild(globalThis.document.createElement('iframe'));
	const window = frame.contentWindow;
	const main = window.document.body.appendChild(window.document.createElement('main'));
	const seen = [];
	window.console.log = (...values) => seen.push(`log ${values.join(' ')}`);
	for (const type of ['error', 'unhandledrejection'])
		window.addEventListener(type, () => seen.push('throws'));

	const look = async () => {
		await new Promise((resolve) => {
			const { port1, port2 } = new window.MessageChannel();
			port1.onmessage = resolve;
			port2.postMessage('');
		});
		const html = main.innerHTML
			.replace(/<!--.*?-->| slot="\w+"| ?svelte-\w+/g, '')
			.replaceAll(' class=""', '');
		const fields = [...main.querySelectorAll('input, select')].map(
			({ value, checked }) => `${value}:${checked}`
		);
		const colours = [...main.querySelectorAll('[data-styled]')].map(
			(element) => window.getComputedStyle(element).color
		);
		const spaced = html
			.split(/(<pre>[^]*?<\/pre>)/)
			.map((part, index) => (index % 2 ? part : part.replace(/\s+/g, ' ')));
		seen.push([spaced.join('').trim(), ...fields, ...colours].join('|'));
	};

	const loaded = new Map();
	const load = (name) => {
		if (name.startsWith('svelte')) return window.svelteModules[name]();
		if (!loaded.has(name)) {
			loaded.set(name, { exports: {} });
			new window.Function('module', 'require', modules[name])(loaded.get(name), load);
		}
		return loaded.get(name).exports;
	};
	window.eval(runtime);
	try {
		load('svelte').mount(load(top).default, { target: main });
	} catch (error) {
		frame.remove();
		return [`does not mount: ${error.message.split('\n')[0]}`];
	}
	await look();

	const fire = (element, type) => {
		const event = new window.Event(type, { bubbles: true, cancelable: true });
		element.dispatchEvent(event);
		seen.push(`${type} prevented ${event.defaultPrevented}`);
	};
	// Twice, since a value may go stale only after its first change.
	for (const round of [1, 2]) {
		for (
			let index = 0, element;
			index < 16 && (element = main.querySelectorAll('button, input, select, [data-fire]')[index]);
			index++
		) {
			if (element.dataset.fire) fire(element, element.dataset.fire);
			else if (element.type === 'text') fire(Object.assign(element, { value: `typed${round}` }), 'input');
			else if (element.tagName === 'SELECT')
				fire(Object.assign(element, { selectedIndex: round % element.length }), 'change');
			else element.click();
			await look();
		}
	}
	frame.remove();
	return seen;
}
