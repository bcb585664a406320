// Finds import specifiers without a parser. It also matches in comments and strings, so use it only where a false match costs no more than time.
const specifier = /(?<=(?:\b(?:from|import|require)[\s(]*|<reference \w+=)['"])[^'"\n]+(?=['"])/g;

export const specifiersIn = (text: string): string[] => text.match(specifier) ?? [];

export const replaceSpecifiers = (text: string, replace: (specifier: string) => string): string =>
	text.replace(specifier, replace);
