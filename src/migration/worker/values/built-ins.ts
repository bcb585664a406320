// What the language's own functions do with the values that are passed to them.
import { bare, dottedName, keyOf } from '../../../base/syntax/tree.ts';
import type { Node } from '../../../base/syntax/tree.ts';
import type { Component } from './component.ts';

const words = (list: string): Set<string | undefined> => new Set(list.split(/\s+/));

export const methods = {
	/** Mutate an array. */
	mutating: words('push pop shift unshift splice sort reverse fill copyWithin'),
	/** Mutate a collection, a store or a DOM node. */
	effectful: words(
		'add set delete clear update append remove subscribe focus blur click dispatchEvent addEventListener setItem removeItem setAttribute'
	),
	/** Return a new array of the same items. */
	copying: words('filter slice concat flat toSorted toReversed toSpliced with splice'),
	/** Return one item. */
	picking: words('find findLast at pop shift'),
	/** Call a function with each item. */
	iterating: words(
		'map flatMap filter forEach find findLast findIndex findLastIndex some every sort toSorted reduce reduceRight'
	),
	/** Look for an item by identity. */
	searching: words('includes indexOf lastIndexOf has'),
	/** Return a primitive, and mutate nothing. */
	primitive: words(`includes indexOf lastIndexOf has findIndex findLastIndex some every join toString toFixed
		toPrecision trim trimStart trimEnd toUpperCase toLowerCase toLocaleUpperCase toLocaleLowerCase startsWith endsWith
		padStart padEnd repeat replace replaceAll substring substr charAt charCodeAt localeCompare normalize test search
		toLocaleString toLocaleDateString toLocaleTimeString toDateString toISOString getTime getFullYear getMonth getDate
		getDay getHours getMinutes getSeconds hasOwnProperty format`),
	/** Return something else, and mutate nothing. */
	reading: words('get getAll keys values entries split match')
};

export const isBuiltIn = (method: string | undefined): boolean =>
	Object.values(methods).some((names) => names.has(method));

export const globals = {
	primitive:
		/^(String|Number|Boolean|BigInt|parse(Int|Float)|is(NaN|Finite)|(en|de)codeURI(Component)?|JSON\.stringify|Array\.isArray|(Math|Number|String|Date)\.\w+)$/,
	copying: /^(Object\.(values|entries|fromEntries|assign)|Array\.from)$/,
	/** Make a new value, and mutate nothing. */
	creating:
		/^(Array|Object\.keys|JSON\.parse|structuredClone|Date|Set|Map|RegExp|URL|URLSearchParams|Error|Intl\.\w+)$/
};

/** `Math.max` for a call of it, unless the component has a `Math` of its own. */
export function globalCalled(component: Component, call: Node): string {
	if (call.type !== 'CallExpression' && call.type !== 'NewExpression') return '';
	const root = component.rootOf(call.callee);
	return (root?.kind === 'global' && !root.name.startsWith('$') && dottedName(call.callee)) || '';
}

export function methodCalled(call: Node): { name?: string; receiver?: Node } {
	const callee = call.type === 'CallExpression' ? bare(call.callee) : undefined;
	return callee?.type === 'MemberExpression' ? { name: keyOf(callee), receiver: callee.object } : {};
}
