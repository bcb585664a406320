import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a,b}from"./chunk-F2X62D5R.js";import"./chunk-KZ4D23Y3.js";import"./chunk-PQ7M7EY4.js";export{a as hunksOf,b as patchOf};
