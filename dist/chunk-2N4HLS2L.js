import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
function n(r,t){if(t.length===0)return r;let e=[...r.failures,...t.map(i=>({message:i}))];return{...r,status:"error",passedBecause:void 0,failures:e}}export{n as a};
