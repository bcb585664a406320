import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{b as a}from"./chunk-YDJQZX4T.js";import"./chunk-OKC4JSYL.js";import"./chunk-Q5PO56NK.js";import"./chunk-6HHGO55J.js";import"./chunk-PQ7M7EY4.js";export{a as readYaml};
