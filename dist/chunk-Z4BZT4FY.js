import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import t from"node:path";var i=e=>/^\+page(@.*)?\.svelte$/.test(t.basename(e));export{i as a};
