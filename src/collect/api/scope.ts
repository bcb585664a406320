// What a change is about, as data from which release notes can be grouped.
import type { Difference, Step } from './difference.ts';
import type { ApiMember, ApiPlace } from './evidence.ts';

const isOuter = ({ role }: Step): boolean => role === 'entry' || role === 'export';

/** An export that comes or goes is a change to its entry, and any other is a change to the export. */
export function placeOf({ path, what, description }: Difference): ApiPlace {
	const comesOrGoes = path.at(-1)!.role === 'export' && /^(removed|added)$/.test(what) && !description;
	const holders = comesOrGoes ? [] : path;
	const names = holders.filter(({ role }) => role === 'export').map(({ name }) => name);
	const entry = path[0]!.name;
	if (names.length === 0) return { entry };
	return names[0] === 'default'
		? { entry, export: names.with(0, defaultNameOf(path)).join('.'), isDefault: true }
		: { entry, export: names.join('.') };
}

/** That of the component's file, or else of its declaration. */
export function defaultNameOf([entry, ...steps]: Step[]): string {
	const files = [entry!.name, entry!.is?.file, ...steps.flatMap(({ is, was }) => [is?.file, was?.file])];
	const fromFile = files
		.map((file) => /([^/]+)\.svelte(\.d\.ts)?$/.exec(file ?? '')?.[1])
		.find((name) => name && name !== 'index');
	return fromFile ?? steps[0]?.declaredAs ?? (entry!.name === '.' ? 'default' : entry!.name);
}

/** The entry, export, prop, event, slot or member, if its name and the kind of change say all that there is to say. */
export function memberOf({ path, what, description }: Difference): ApiMember | undefined {
	const inner = path.filter((step) => !isOuter(step));
	const { role, name } = path.at(-1)!;
	if (inner.length > 1 || !name || !/^(entry|export|prop|event|slot|member)$/.test(role)) return undefined;
	if (what === 'replaced') return { name, replacement: /`([^`]+)`[^`]*$/.exec(description ?? '')?.[1] };
	if (what === 'required' && role === 'prop') return description ? { name, isNew: true } : { name };
	if (description || (role === 'export' && name === 'default')) return undefined;
	const exported = path.slice(1).map((step) => step.name);
	return { name: role === 'export' ? exported.join('.') : name };
}
