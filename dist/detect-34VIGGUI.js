import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a,b,c,d,e}from"./chunk-EJU3E7ZN.js";import"./chunk-PQ7M7EY4.js";export{b as DEFAULT_STRATEGIES,c as detect,a as getUserAgent,d as normalizeAgentVersion,e as resolveAgent};
