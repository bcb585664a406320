import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a}from"./chunk-N7ZERSAU.js";import"./chunk-IAJOWOCX.js";import"./chunk-ZT25TOTN.js";import"./chunk-24IIPXYS.js";import"./chunk-D5XFTYHV.js";import"./chunk-PQ7M7EY4.js";export{a as convertPuppeteerChannelToBrowsersChannel};
