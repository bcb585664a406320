// The published types ask for a whole Arborist tree; these are the parts of one that the lister reads.
declare module 'npm-packlist' {
	export default function packlist(tree: {
		path: string;
		isProjectRoot: true;
		package: { files?: string[]; bin: Record<string, string> };
	}): Promise<string[]>;
}
