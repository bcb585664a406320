import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{c as o}from"./chunk-PQ7M7EY4.js";var p=o((r,e)=>{e.exports={}});export default p();
