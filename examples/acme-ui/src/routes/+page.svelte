<script lang="ts">
	import { Field, Select } from 'acme-ui';
</script>

<Field label="Name" />
<Select options={['Small', 'Large']} />
