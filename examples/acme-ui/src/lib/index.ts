export { default as Avatar } from './Avatar.svelte';
export { default as Field } from './Field.svelte';
export { default as Select } from './Select.svelte';
