<script lang="ts">
	import { Select } from 'acme-ui';
</script>

<Select options={['Basil', 'Olives', 'Onions']} multiple />
