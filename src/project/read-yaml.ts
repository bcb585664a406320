import yaml from 'yaml';
import { GateError, messageOf } from '../base/errors.ts';
import { readText } from '../base/text.ts';
import { firstLine } from '../base/words.ts';

export function readYaml(file: string): unknown {
	try {
		return yaml.parse(readText(file), { logLevel: 'error' });
	} catch (error) {
		throw new GateError(`${file} is not valid YAML: ${firstLine(messageOf(error))}`, { cause: error });
	}
}
