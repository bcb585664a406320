import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a}from"./chunk-JJQZLPP5.js";import"./chunk-C7H7N2MW.js";import"./chunk-PQ7M7EY4.js";export{a as NodeWebSocketTransport};
