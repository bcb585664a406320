<script lang="ts">
	let { src }: { src: string } = $props();
</script>

<img {src} />
