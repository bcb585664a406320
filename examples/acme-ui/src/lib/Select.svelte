<script lang="ts">
	let { options = [], multiple = false }: { options?: string[]; multiple?: boolean } = $props();
	let element: HTMLSelectElement = $state()!;
	const size = $derived(multiple ? element.length : 1);
</script>

<select bind:this={element} {multiple} {size}>
	{#each options as option (option)}
		<option>{option}</option>
	{/each}
</select>
