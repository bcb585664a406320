import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a}from"./chunk-POFDSACN.js";import"./chunk-DL5WY7PU.js";import"./chunk-FHMALW72.js";import"./chunk-D5XFTYHV.js";import"./chunk-PQ7M7EY4.js";export{a as convertPuppeteerChannelToBrowsersChannel};
