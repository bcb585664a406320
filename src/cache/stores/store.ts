/** A place that keeps entries, each a folder under a key. It may fail at any time, by throwing. */
export interface Store {
	/** Hands `read` the newest entry whose key starts with the first of the prefixes that any key does. */
	open<Value>(prefixes: string[], read: (entry: string) => Promise<Value>): Promise<Value | undefined>;
	/** Keeps the folder that `write` fills, whole or not at all. */
	save(key: string, write: (entry: string) => void): Promise<void>;
}
