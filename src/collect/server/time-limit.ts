// Only a script's time limit can end an endless loop without ending the process.
import vm from 'node:vm';
import { codeOf } from '../../base/errors.ts';

/** Each limit starts a thread, so quick items share one for this long. */
const shareMilliseconds = 20;

/** Does synchronous work on each item, and goes on with the next where it hangs. */
export function eachInTime<Item>(
	items: Item[],
	work: (item: Item) => void,
	onHang: (item: Item) => void
): void {
	let [next, hangs] = [0, 0];
	const workSome = (): void => {
		const until = performance.now() + shareMilliseconds;
		do work(items[next++]!);
		while (next < items.length && performance.now() < until);
	};
	const context = vm.createContext({ workSome });
	while (next < items.length) {
		try {
			// Once a library has shown that it hangs, each further hang must be cheap.
			vm.runInContext('workSome()', context, { timeout: hangs < 2 ? 1500 : 250 });
		} catch (error) {
			if (codeOf(error) !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
			hangs++;
			onHang(items[next - 1]!);
		}
	}
}
