import globals from 'globals';

export const webStorage = ['localStorage', 'sessionStorage'];

/** What browsers have and Node has not. Before version 25, its web storage is behind a flag. */
export const browserGlobals = new Set([
	...Object.keys(globals.browser).filter((name) => !Object.hasOwn(globals.node, name)),
	...webStorage
]);

/** Node has had a `navigator` since version 21, with these alone. */
export const inNodeNavigator = new Set([
	'hardwareConcurrency',
	'language',
	'languages',
	'locks',
	'platform',
	'userAgent'
]);
