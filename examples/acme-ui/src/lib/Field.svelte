<script lang="ts">
	let { label, value = $bindable('') }: { label: string; value?: string } = $props();
	const id = $props.id();
</script>

<label for={id}>{label}</label>
<input {id} bind:value />
