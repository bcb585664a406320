// Every parser we use records offsets, which the ESTree types leave out.
declare module 'estree' {
	interface BaseNodeWithoutComments {
		start: number;
		end: number;
	}
}

export {};
