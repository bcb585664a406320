import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a}from"./chunk-3ACUUOCC.js";import"./chunk-SPLPXYLV.js";export default a();
