// The values that a generated component holds, with the ways to show and change each. `x` is its name.

/** `shared.js`, which every generated app has. */
export const sharedModule = `import { writable } from 'svelte/store';
export const settings = { n: 1 };
export const options = [{ n: 1 }, { n: 2 }, { n: 3 }];
export const count = writable(1);
export class Tally { n = 1; add() { this.n++; } }
export const make = () => ({ n: 1 });
export const twice = (n) => n * 2;
export const noted = (n) => (console.log('noted', n), n);
export const publish = (n) => (count.set(n), n);
export const bump = (object) => void object.n++;
export const readSettings = () => settings.n;
export const basket = writable([{ n: 1 }]);
export const fill = () => basket.update((list) => (list[0].n++, list.push({ n: 1 }), list));
export const ordered = (list, sign) => list.sort((a, b) => sign * (a - b));
export const orderedCopy = (list, sign) => [...list].sort((a, b) => sign * (a - b));
export const stop = (node) => node.addEventListener('click', (event) => event.stopPropagation());
export const listen = (node) => node.addEventListener('click', () => console.log('action'));
export const watch = (node, value) => (console.log('watch', JSON.stringify(value)), { update: (next) => console.log('update', JSON.stringify(next)) });
`;

export const sharedNames = [...sharedModule.matchAll(/^export \w+ (\w+)/gm)].map(([, name]) => name);

const objectChanges = (x) => [
	`${x}.n++`,
	`${x}.n += 1`,
	`${x} = { ...${x}, n: ${x}.n + 1 }`,
	`bump(${x}); ${x} = ${x}`,
	`bump(${x})`,
	`const alias = ${x}; alias.n++`
];
const objectViews = (x) => [`${x}.n`, `JSON.stringify(${x})`];

/** `views` are expressions that give a number or text, and `controls` markup that changes it. */
export const kinds = {
	number: (x) => ({
		init: '1',
		views: [x, `${x} * 2`, `twice(${x})`, `Math.max(${x}, 2)`],
		changes: [`${x}++`, `${x} += 2`, `${x} = ${x} + 1`, `${x}++; ${x}--`, `${x} = ${x}`]
	}),
	text: (x) => ({
		init: "'a'",
		views: [x, `${x}.length`, `${x}.toUpperCase()`, `\`(\${${x}})\``],
		changes: [`${x} += 'b'`, `${x} = ''`],
		controls: [
			`<input bind:value={${x}} />`,
			`<input value={${x}} on:input={(event) => (${x} = event.target.value)} />`,
			`<input on:input={() => console.log(${x})} bind:value={${x}} />`,
			`<input bind:value={${x}} on:input={() => console.log(${x})} />`
		]
	}),
	flag: (x) => ({
		init: 'false',
		views: [x, `${x} ? 'on' : 'off'`],
		changes: [`${x} = !${x}`],
		controls: [
			`<input type="checkbox" bind:checked={${x}} />`,
			`<input type="checkbox" on:change={() => console.log(${x})} bind:checked={${x}} />`
		]
	}),
	object: (x) => ({
		init: '{ n: 1 }',
		views: objectViews(x),
		changes: [
			...objectChanges(x),
			`${x}.n++; console.log(structuredClone(${x}).n)`,
			`const old = ${x}; ${x} = { n: 9 }; console.log(old === ${x})`
		],
		controls: [`<input bind:value={${x}.n} />`]
	}),
	made: (x) => ({ init: 'make()', views: objectViews(x), changes: [...objectChanges(x), `${x} = make()`] }),
	shared: (x) => ({
		init: 'settings',
		views: [`${x}.n`, `${x} === settings`],
		changes: [`${x}.n++; console.log(readSettings())`, `${x} = settings`, `settings.n++; ${x} = settings`]
	}),
	choice: (x) => ({
		init: 'options[0]',
		views: [`${x}.n`, `options.indexOf(${x})`, `${x} === options[1]`],
		changes: [`${x} = options[${x}.n % 3]`, `${x} = options[1]`],
		controls: [
			`<select bind:value={${x}}>{#each options as option}<option value={option}>{option.n}</option>{/each}</select>`,
			`{#each options as option}<button class:on={${x} === option} on:click={() => (${x} = option)}>o</button>{/each}`
		]
	}),
	list: (x) => ({
		init: '[1, 2]',
		views: [`${x}.length`, `${x}.join()`, `${x}.filter((n) => n > 1).length`, `${x}.reverse()[0]`],
		changes: [
			`${x} = [...${x}, 3]`,
			`${x}.push(3); ${x} = ${x}`,
			`${x}.push(3)`,
			`${x}[0]++`,
			`${x} = ${x}.slice(1)`
		],
		controls: [
			`{#each ${x} as n, at}<button on:click={() => ${x}[at]++}>{n}</button>{/each}`,
			`{#each ${x} as n}<i>{n}</i>{:else}none{/each}`
		]
	}),
	rows: (x) => ({
		init: '[{ id: 1, n: 1 }, { id: 2, n: 2 }]',
		views: [`${x}.length`, `${x}.map((row) => row.n).join()`],
		changes: [
			`${x}[0].n++`,
			`${x}.forEach((row) => row.n++); ${x} = ${x}`,
			`${x} = ${x}.map((row) => ({ ...row, n: row.n + 1 }))`,
			`for (const row of ${x}) row.n++; ${x} = [...${x}]`
		],
		controls: [
			`{#each ${x} as row (row.id)}<button on:click={() => row.n++}>{row.n}</button>{/each}`,
			`{#each ${x} as row}<input bind:value={row.n} />{row.n}{/each}`,
			`{#each ${x} as row}<button on:click={() => (${x} = ${x}.filter((other) => other !== row))}>{row.n}</button>{/each}`,
			`{#each ${x} as { id, n } (id)}{@const more = n + 1}<i>{more}</i>{/each}`,
			`{#each ${x} as row}<Leaf value={row} />{/each}`
		]
	}),
	set: (x) => ({
		init: 'new Set()',
		views: [`${x}.size`],
		changes: [
			`${x}.add(${x}.size); ${x} = ${x}`,
			`${x} = new Set([...${x}, ${x}.size])`,
			`${x} = ${x}.add(${x}.size)`
		]
	}),
	map: (x) => ({
		init: 'new Map()',
		views: [`${x}.size`],
		changes: [`${x}.set(${x}.size, 1); ${x} = ${x}`, `${x} = new Map(${x}).set(${x}.size, 1)`]
	}),
	date: (x) => ({
		init: 'new Date(0)',
		views: [`${x}.getTime()`],
		changes: [`${x}.setTime(${x}.getTime() + 1); ${x} = ${x}`, `${x} = new Date(${x}.getTime() + 1)`]
	}),
	instance: (x) => ({
		init: 'new Tally()',
		views: [`${x}.n`],
		changes: [`${x}.n++`, `${x}.add(); ${x} = ${x}`, `${x} = new Tally()`]
	})
};
