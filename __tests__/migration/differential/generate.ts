// Seeded compositions of legacy constructs: a Part.svelte, mostly with an App.svelte that calls it.
import fc from 'fast-check';
import { kinds, sharedModule, sharedNames } from './values.ts';

/** Plain values are drawn most often, so that many compositions are ordinary enough to be automatic. */
const kindNames = [...Array(4).fill(['number', 'text', 'flag']).flat(), ...Object.keys(kinds)];

/** Makes each choice from a list of seeded numbers. */
function chooser(numbers) {
	let next = 0;
	const number = () => numbers[next++ % numbers.length];
	return { pick: (items) => items[number() % items.length], sometimes: (oneIn) => number() % oneIn === 0 };
}

/** Each piece adds to `parts`: statements and markup for the part, and statements, attributes and children for its caller. */
function variable({ pick, sometimes }, parts, x) {
	const { init, views, changes, controls } = kinds[pick(kindNames)](x);
	const holder = pick(['local', 'local', 'local', 'prop', 'prop', 'passed', 'bound']);
	const hasFallback = holder === 'prop' || sometimes(2);
	const isChanged = holder === 'local' || holder === 'bound' || sometimes(3);
	parts.declarations.push(
		holder === 'local' ? `let ${x} = ${init};` : `export let ${x}${hasFallback ? ` = ${init}` : ''};`
	);
	if (holder === 'passed' || holder === 'bound') {
		parts.callerScript.push(
			holder === 'bound' && hasFallback && sometimes(4) ? `let ${x};` : `let ${x} = ${init};`
		);
		parts.attributes.push(holder === 'bound' ? `bind:${x}` : `{${x}}`);
		parts.callerMarkup.push(
			`<button on:click={() => { ${pick(changes)}; }}>outer</button>{#if ${x} !== undefined}{${pick(views)}}{/if}`
		);
	}
	parts.markup.push(
		pick([
			`<p>{${pick(views)}}</p>`,
			`<p title={${pick(views)}}>t</p>`,
			`{#if ${pick(views)}}<p>{${pick(views)}}</p>{/if}`,
			`{#key ${x}}<p>{${pick(views)}}</p>{/key}`
		])
	);
	if (sometimes(8)) parts.markup.push(pick([`<p use:watch={${x}}>w</p>`, `<Leaf value={${x}} />`]));
	if (isChanged && controls && sometimes(2)) parts.markup.push(pick(controls));
	else if (isChanged && sometimes(2))
		parts.markup.push(`<button on:click={() => { ${pick(changes)}; }}>${x}</button>`);
	else if (isChanged) {
		parts.statements.push(`${pick(['', '', 'async '])}function change_${x}() { ${pick(changes)}; }`);
		parts.markup.push(`<button on:click={change_${x}}>${x}</button>`);
	}
	return { name: x, view: () => pick(views), change: () => (isChanged ? pick(changes) : 'void 0') };
}

function reactive({ pick, sometimes }, parts, d, [a, b = a]) {
	const plain = [
		`$: ${d} = ${a.view()};`,
		`$: ${d} = String(${a.view()}) + (${b.view()});`,
		`let ${d};\n\t$: ${d} = ${a.view()};`
	];
	const unusual = [
		`$: ${d} = noted(${a.view()});`,
		`const read_${d} = () => ${b.view()};\n\t$: ${d} = String(${a.view()}) + read_${d}();`,
		`let ${d} = 0;\n\t$: ${d} = ${d} + String(${a.view()}).length;`,
		`let ${d};\n\t$: ${d} ??= ${a.view()};`,
		`let ${d};\n\t$: { ${d} = ${a.view()}; }`,
		`let ${d} = 'start';\n\t$: if (${a.view()}) ${d} = ${b.view()};`,
		`$: ({ ${d} } = { ${d}: ${a.view()} });`,
		`$: ${d} = [${a.view()}, $count];`,
		`$: ${d} = ${d}_first + 1;\n\t$: ${d}_first = ${a.view()};`,
		`$: ${d} = ${a.view()};\n\tconsole.log('early', ${d});`,
		`$: ${d} = ${a.view()};\n\t$: console.log('changed', ${d});`,
		`$: ${d} = { n: ${a.view()} };\n\tconst touch_${d} = () => (${d}.n = 'touched');`,
		`$: ${d} = ${a.view()};\n\tconst touch_${d} = () => (${d} = 'touched');`,
		`$: ${d} = () => ${a.view()};`,
		`$: ${d} = ${a.name};`
	];
	const statement = pick(sometimes(2) ? plain : unusual);
	parts.statements.push(statement);
	if (statement.includes('touch_')) parts.markup.push(`<button on:click={touch_${d}}>touch</button>`);
	const shown = statement.includes(`${d} = () =>`) ? `${d}()` : `JSON.stringify(${d})`;
	parts.markup.push(
		pick([`<p>{${shown}}</p>`, `<p>{${shown}}</p>`, `<p>{${d}}</p>`, `{#if ${b.view()}}{${shown}}{/if}`, ''])
	);
	if (sometimes(4))
		parts.markup.push(
			`<button on:click={() => { ${pick([`${a.change()}; `, ''])}console.log(${shown}); }}>read</button>`
		);
}

const log = (text) => `{() => console.log('${text}')}`;

/** The same object arrives again, mutated, or a copy of it does. */
const sameObjects = [
	...['value', '[...value]', 'structuredClone(value)'].map((value) => ({
		statement: `let items = [];\n\tbasket.subscribe((value) => (items = ${value}));`,
		markup: '<button on:click={fill}>{items.length}</button>{#each items as item}{item.n}{/each}'
	})),
	...['ordered', 'orderedCopy'].map((order) => ({
		statement: `export let numbers = [1, 2];\n\tlet sign = 1;\n\t$: sorted = ${order}(numbers, sign);`,
		markup: '<button on:click={() => (sign = -sign)}>{sorted[0]}</button>'
	}))
];

/** A function of the caller that writes its state, reads it, or does neither. */
const ownersFunctions = ['(total += n)', 'total + n', 'n + 1'].flatMap((result) => {
	const owner = `let total = 0;\n\tconst tools = { place: (n) => ${result} };`;
	const use = 'export let seat = 1;\n\t$: place = tools.place(seat);';
	const shared = { markup: '{place}', callerMarkup: '<button on:click={() => total++}>{total}</button>' };
	return [
		{ ...shared, statement: `export let tools;\n\t${use}`, attribute: '{tools}', callerScript: owner },
		{
			...shared,
			statement: `const tools = getContext('tools');\n\t${use}`,
			attribute: 'seat={2}',
			callerScript: `${owner}\n\tsetContext('tools', tools);`
		}
	];
});

/** A prop is read after the caller has removed the part, or before. */
const lateReads = [
	'remove(); await tick(); console.log(id);',
	'remove(); tick().then(() => console.log(id));',
	'const last = id; remove(); await tick(); console.log(last);'
].map((code) => ({
	statement: `export let id;\n\texport let remove;\n\tasync function close() { ${code} }`,
	markup: '<button on:click={close}>{id}</button>',
	attribute: 'id={tab.id} remove={() => (tab = null)}',
	callerScript: 'let tab = { id: 1 };',
	around: '{#if tab}@{/if}'
}));

const extras = [
	...sameObjects,
	...ownersFunctions,
	...lateReads,
	{ markup: '<button on:click={() => $count++}>{$count}</button>' },
	{
		statement: 'const own = writable({ n: 1 });',
		markup: '<button on:click={() => $own.n++}>{$own.n}</button>'
	},
	{ markup: '<slot />', children: 'inside' },
	{ markup: '<slot>fallback</slot>' },
	{ markup: '{#if $$slots.default}<b><slot /></b>{/if}', children: 'inside' },
	{ markup: '<slot />{$$slots.default}', children: 'inside' },
	{ markup: '<slot name="top" />', children: '<i slot="top">top</i>' },
	{ markup: '<slot n={1} />', attribute: 'let:n', children: '{n}' },
	{ statement: "const children = 'own';", markup: '<slot />{children}', children: 'inside' },
	{ markup: '<Frame><i slot="top">top</i>body</Frame>' },
	{ markup: '<Frame let:n>{n}</Frame>' },
	{ statement: "const top = 'own';", markup: '<Frame><i slot="top">{top}</i></Frame>' },
	{ markup: '<Frame title="given"><i slot="title">slot</i></Frame>' },
	{ markup: '<Frame><pre slot="top">a\n b</pre></Frame>' },
	{ markup: '<pre>a\n\tb</pre>' },
	{ markup: '<p {...$$restProps}>rest</p>', attribute: 'id="given"' },
	{ markup: '<p>{$$props.title}</p>', attribute: 'title="given"' },
	{ markup: '<p>{Object.keys($$restProps)}</p>', attribute: 'id="given"', children: 'inside' },
	{
		markup: `<button on:click=${log('own')} {...$$restProps}>spread</button>`,
		attribute: `onclick=${log('given')}`
	},
	{ markup: '<button on:click>forward</button>', attribute: `on:click=${log('heard')}` },
	{ markup: `<div on:click=${log('outer')}><button on:click=${log('inner')}>nested</button></div>` },
	{ markup: `<div use:stop><button on:click=${log('inner')}>stopped</button></div>` },
	{ markup: `<div use:listen><button on:click=${log('inner')}>heard</button></div>` },
	{ markup: `<button on:click=${log('own')} use:listen>both</button>` },
	{ markup: `<button on:click|once=${log('once')}>once</button>` },
	{
		markup: `<button on:click=${log('inner')}>inner</button>`,
		around: `<div on:click|stopPropagation=${log('outer')}>@</div>`
	},
	{
		markup: '<button on:click={(event) => event.stopPropagation()}>stop</button>',
		around: '<div use:listen>@</div>'
	},
	{ markup: '<Stopper><button on:click={() => console.log(1)}>within</button></Stopper>' },
	{ markup: `<div on:click|capture=${log('capture')}><button on:click=${log('inner')}>c</button></div>` },
	...['touchstart', 'touchmove', 'wheel', 'keydown', 'custom'].map((type) => ({
		markup: `<p data-fire="${type}" on:${type}={(event) => event.preventDefault()}>${type}</p>`
	})),
	{ markup: `<svelte:window on:click=${log('window')} /><button on:click=${log('button')}>w</button>` },
	{
		statement: 'let element;\n\tonMount(() => console.log(element.tagName));',
		markup: '<p bind:this={element}>this</p>'
	},
	{
		statement: 'export const api = { n: 1 };',
		attribute: 'bind:api',
		callerScript: 'let api;',
		callerMarkup: '{api?.n}'
	},
	{
		statement: "export function greet() { console.log('hello'); }",
		attribute: 'bind:this={part}',
		callerScript: 'let part;',
		callerMarkup: '<button on:click={() => part.greet()}>call</button>'
	},
	{
		statement: "let className = '';\n\texport { className as class };",
		markup: '<p class={className}>c</p>',
		attribute: 'class="given"'
	},
	{
		statement: 'export let depth = 1;',
		markup: '{#if depth > 0}<svelte:self depth={depth - 1} {...{}} />{/if}'
	},
	{ statement: 'export let low = 1;\n\texport let high = low + 1;', markup: '{low}{high}' },
	{ statement: "const start = 'a';\n\texport let first = start;", markup: '{first}' },
	{
		statement: 'export let early = 1;\n\tconsole.log(early);\n\texport let late = 2;',
		markup: '{early}{late}'
	},
	{ statement: 'export let made = noted(1);', markup: 'unread' },
	{
		statement: 'export let scale = (n) => n;',
		markup: '{scale(2)}',
		attribute: '{scale}',
		callerScript: 'let factor = 1;\n\tconst scale = (n) => n * factor;',
		callerMarkup: '<button on:click={() => factor++}>{factor}</button>'
	},
	{
		statement: 'let step = 1;\n\t$: stored = publish(step);',
		markup: '<button on:click={() => step++}>{stored}{$count}</button>'
	},
	{
		statement: 'let step = 1;\n\tconst make_reader = () => () => step;\n\tconst reader = make_reader();',
		markup: '<button on:click={() => step++}>{step}</button>{reader()}'
	},
	{
		statement: 'const grid = writable([[1]]);\n\t$: first = $grid[0];',
		markup: '<button on:click={() => $grid[0][0]++}>{first}</button>'
	},
	{
		statement: 'export let picked = undefined;\n\tconst picks = [{ n: 1 }, { n: 2 }];',
		markup:
			'{#each picks as pick}<button on:click={() => (picked = pick)}>{picks.indexOf(picked)}</button>{/each}'
	},
	{
		statement: 'let cells = Array(2).fill({ n: 1 });',
		markup: '<button on:click={() => cells[0].n++}>{cells[1].n}</button>'
	},
	{ markup: '<svelte:component this={Leaf} value={1} />' },
	{
		markup: '<p data-styled><b data-styled>s</b></p><style>p :is(b, u) { color: red; }</style>',
		children: ''
	},
	{
		markup: '<p data-styled><slot /></p><style>p :is(u) { color: red; }</style>',
		children: '<u data-styled>u</u>'
	}
];

const fixedFiles = {
	'shared.js': sharedModule,
	'Leaf.svelte': '<script>\n\texport let value;\n</script>\n\n<u>{JSON.stringify(value)}</u>\n',
	'Frame.svelte':
		'<script>\n\texport let title = \'\';\n</script>\n\n<div>{title}<slot name="title" /><slot name="top" /><slot n={1} /></div>\n',
	'Stopper.svelte': '<div on:click|stopPropagation><slot /></div>\n'
};

function component(statements, markup) {
	const text = [...statements, ...markup].join('\n');
	const uses = (name) => new RegExp(`(?<![\\w.'])\\$?${name}\\b`).test(text);
	const shared = sharedNames.filter(uses);
	const imports = [
		...['onMount', 'tick', 'getContext', 'setContext']
			.filter(uses)
			.map((name) => `import { ${name} } from 'svelte';`),
		uses('writable') && "import { writable } from 'svelte/store';",
		shared.length > 0 && `import { ${shared.join(', ')} } from './shared.js';`,
		...['Part', 'Leaf', 'Frame', 'Stopper']
			.filter(uses)
			.map((name) => `import ${name} from './${name}.svelte';`)
	].filter(Boolean);
	return `<script>\n${[...imports, ...statements].map((line) => `\t${line}\n`).join('')}</script>\n\n${markup.filter(Boolean).join('\n')}\n`;
}

function app(numbers) {
	const choose = chooser(numbers);
	const { pick, sometimes } = choose;
	const parts = {
		declarations: [],
		statements: [],
		markup: [],
		callerScript: [],
		callerMarkup: [],
		attributes: []
	};
	const variables = pick([['a'], ['a'], ['a', 'b']]).map((name) => variable(choose, parts, name));
	if (sometimes(2)) reactive(choose, parts, 'd', variables);
	const extra = sometimes(2) ? pick(extras) : {};

	// Legacy code may declare a prop below its first use in a `$:`.
	const own = [...parts.statements, extra.statement].filter(Boolean);
	const statements = sometimes(6) ? [...own, ...parts.declarations] : [...parts.declarations, ...own];
	const files = { 'Part.svelte': component(statements, [...parts.markup, extra.markup]) };
	const tag = sometimes(6) ? ['svelte:component this={Part}', 'svelte:component'] : ['Part', 'Part'];
	const attributes = [...parts.attributes, extra.attribute].filter(Boolean);
	if (attributes.length > 0 || extra.children || extra.around) {
		const call = `<${[tag[0], ...attributes].join(' ')}>${extra.children ?? ''}</${tag[1]}>`;
		// `beforeUpdate` keeps a caller out of the patch, so that converted parts meet legacy callers too.
		const stays = sometimes(2) && "import { beforeUpdate } from 'svelte';\n\tbeforeUpdate(() => {});";
		files['App.svelte'] = component([stays, ...parts.callerScript, extra.callerScript].filter(Boolean), [
			(extra.around ?? '@').replace('@', () => call),
			...parts.callerMarkup,
			extra.callerMarkup
		]);
	}
	const text = Object.values(files).join();
	return {
		...files,
		...Object.fromEntries(Object.entries(fixedFiles).filter(([name]) => text.includes(name)))
	};
}

export function generateApps(count, seed) {
	const choices = fc.noBias(fc.array(fc.nat(), { minLength: 64, maxLength: 64 }));
	return Object.fromEntries(
		fc.sample(choices, { numRuns: count, seed }).map((numbers, index) => [`app-${index}`, app(numbers)])
	);
}
