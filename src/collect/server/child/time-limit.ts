// Only a script's time limit can end an endless loop without ending the process.
import vm from 'node:vm';
import { codeOf } from '../../../base/errors.ts';

export const hung = Symbol('hung');

const context = vm.createContext({});
const script = new vm.Script('work()');
let hangs = 0;

export function inTime<Value>(work: () => Value): Value | typeof hung {
	// A library's own error is passed on untouched, which the script would not do.
	let finish!: () => Value;
	context.work = (): void => {
		try {
			const value = work();
			finish = () => value;
		} catch (error) {
			finish = () => {
				throw error;
			};
		}
	};
	try {
		// Once a library has shown that it hangs, each further hang must be cheap.
		script.runInContext(context, { timeout: hangs < 2 ? 3000 : 500 });
	} catch (error) {
		if (codeOf(error) !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
		hangs++;
		return hung;
	}
	return finish();
}
