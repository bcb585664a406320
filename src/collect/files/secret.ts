/** A packed file that holds credentials. */
export interface Secret {
	file: string;
	kind: 'env' | 'private-key' | 'registry-token';
}
