// A demo site for bits-ui: pages that compose its components as its users do, inside a layout with its providers.
import { write } from '../__tests__/support/library.ts';

const eachItem = (markup: string) => `{#each items as item (item)}${markup}{/each}`;

const dialog = (name: string) => `<${name}.Root open>
	<${name}.Trigger>Open</${name}.Trigger>
	<${name}.Portal><${name}.Overlay /><${name}.Content>
		<${name}.Title>{items[0]}</${name}.Title><${name}.Description>{items[1]}</${name}.Description>
	</${name}.Content></${name}.Portal>
</${name}.Root>`;

const menu = (name: string) => `<${name}.Root open>
	<${name}.Trigger>Open</${name}.Trigger>
	<${name}.Content><${name}.Group>${eachItem(`<${name}.Item>{item}</${name}.Item>`)}</${name}.Group></${name}.Content>
</${name}.Root>`;

const floating = (name: string) => `<${name}.Root open>
	<${name}.Trigger>Open</${name}.Trigger>
	<${name}.Content>{items[0]}<${name}.Arrow /></${name}.Content>
</${name}.Root>`;

const markupByComponent = {
	Accordion: `<Accordion.Root type="single" value={items[0]}>${eachItem(`<Accordion.Item value={item}>
	<Accordion.Header><Accordion.Trigger>{item}</Accordion.Trigger></Accordion.Header>
	<Accordion.Content>{item}</Accordion.Content>
</Accordion.Item>`)}</Accordion.Root>`,
	AlertDialog: dialog('AlertDialog'),
	Calendar: `<Calendar.Root type="single">{#snippet children({ months })}
	<Calendar.Header><Calendar.PrevButton /><Calendar.Heading /><Calendar.NextButton /></Calendar.Header>
	{#each months as month}<Calendar.Grid><Calendar.GridBody>
		{#each month.weeks as week}<Calendar.GridRow>
			{#each week as date}<Calendar.Cell {date} month={month.value}><Calendar.Day /></Calendar.Cell>{/each}
		</Calendar.GridRow>{/each}
	</Calendar.GridBody></Calendar.Grid>{/each}
{/snippet}</Calendar.Root>`,
	Checkbox: `<Checkbox.Group value={[items[0]]}>${eachItem('<Checkbox.Root value={item} />')}</Checkbox.Group>`,
	Collapsible: `<Collapsible.Root open>
	<Collapsible.Trigger>Open</Collapsible.Trigger><Collapsible.Content>{items[0]}</Collapsible.Content>
</Collapsible.Root>`,
	Command: `<Command.Root><Command.Input /><Command.List><Command.Viewport>
	${eachItem('<Command.Item value={item}>{item}</Command.Item>')}
</Command.Viewport></Command.List></Command.Root>`,
	ContextMenu: menu('ContextMenu'),
	DateField: `<DateField.Root><DateField.Label>{items[0]}</DateField.Label><DateField.Input>
	{#snippet children({ segments })}
		{#each segments as { part, value }}<DateField.Segment {part}>{value}</DateField.Segment>{/each}
	{/snippet}
</DateField.Input></DateField.Root>`,
	Dialog: dialog('Dialog'),
	DropdownMenu: menu('DropdownMenu'),
	Pagination: `<Pagination.Root count={items.length} perPage={1}>{#snippet children({ pages })}
	<Pagination.PrevButton />
	{#each pages as page (page.key)}{#if page.type === 'page'}<Pagination.Page {page} />{/if}{/each}
	<Pagination.NextButton />
{/snippet}</Pagination.Root>`,
	Popover: floating('Popover'),
	RadioGroup: `<RadioGroup.Root value={items[0]}>${eachItem('<RadioGroup.Item value={item} />')}</RadioGroup.Root>`,
	Select: `<Select.Root type="single" value={items[0]} open><Select.Trigger>Open</Select.Trigger>
	<Select.Content><Select.Viewport>${eachItem('<Select.Item value={item}>{item}</Select.Item>')}</Select.Viewport></Select.Content>
</Select.Root>`,
	Slider: `<Slider.Root type="single" value={items.length}><Slider.Range /><Slider.Thumb index={0} /></Slider.Root>`,
	Switch: eachItem('<Switch.Root name={item} checked><Switch.Thumb /></Switch.Root>'),
	Tabs: `<Tabs.Root value={items[0]}>
	<Tabs.List>${eachItem('<Tabs.Trigger value={item}>{item}</Tabs.Trigger>')}</Tabs.List>
	${eachItem('<Tabs.Content value={item}>{item}</Tabs.Content>')}
</Tabs.Root>`,
	ToggleGroup: `<ToggleGroup.Root type="multiple">${eachItem('<ToggleGroup.Item value={item}>{item}</ToggleGroup.Item>')}</ToggleGroup.Root>`,
	Toolbar: `<Toolbar.Root>${eachItem('<Toolbar.Button>{item}</Toolbar.Button>')}</Toolbar.Root>`,
	Tooltip: floating('Tooltip')
};

const layout = `<script>
	import { BitsConfig, Tooltip } from 'bits-ui';
	let { children } = $props();
</script>

<BitsConfig defaultLocale="en"><Tooltip.Provider>{@render children()}</Tooltip.Provider></BitsConfig>
`;

/** The pages take the components in turn, with one more item each time round. */
export function writeExamples(dir: string, count: number) {
	const kinds = Object.entries(markupByComponent);
	const pages = Array.from({ length: count }, (_, index) => {
		const [name, markup] = kinds[index % kinds.length];
		const length = 2 + Math.floor(index / kinds.length);
		const items = Array.from({ length }, (_, item) => `Item ${item + 1}`);
		return [
			`src/routes/${name}-${length}/+page.svelte`,
			`<script>\n\timport { ${name} } from 'bits-ui';\n\tconst items = ${JSON.stringify(items)};\n</script>\n\n${markup}\n`
		];
	});
	write(dir, { 'src/routes/+layout.svelte': layout, ...Object.fromEntries(pages) });
}
