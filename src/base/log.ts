/** Progress as it happens. Results go through reporters instead. */
export interface Log {
	/** Work that is starting, which a terminal shows only while it lasts. */
	step(text: string): void;
	info(text: string): void;
	/** What a child process printed. */
	output(title: string, text: string): void;
}
