/** Progress as it happens. Results go through reporters instead. */
export interface Log {
	/** Work that is starting, and lasts until the next call of any method. The log shows how long it has taken. */
	step(text: string): void;
	info(text: string): void;
	/** What a child process printed. */
	output(title: string, text: string): void;
}

const progressMilliseconds = 3000;

/** For steps that come too fast to show them all. A short run shows none. */
export function progressOn(log: Log): (text: string) => void {
	let last = Date.now();
	return (text) => {
		if (Date.now() - last < progressMilliseconds) return;
		last = Date.now();
		log.step(text);
	};
}
