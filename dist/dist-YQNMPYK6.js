import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a,b,c,d,e}from"./chunk-Y2OMEAUP.js";import"./chunk-W7ZKMO5I.js";import"./chunk-SPLPXYLV.js";export{a as convertPathToPattern,b as escapePath,d as glob,e as globSync,c as isDynamicPattern};
