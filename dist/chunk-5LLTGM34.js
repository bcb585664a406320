import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{d as r,e,g as p}from"./chunk-P2LOPGBO.js";import{f as u}from"./chunk-OKA2BBJ4.js";function g(o){let t=n=>{o.write(p(`${r(n)}
`))};return{step:t,info:t,output(n,i){t(`${n}:`),o.write(p(`${e(i).join(`
`)}
`))}}}function l(o){let t=()=>{o.isTTY&&o.write("\r\x1B[K")},n=i=>{t(),o.write(`${i.join(`
`)}
`)};return{clear:t,step(i){t(),o.isTTY&&o.write(u(`${r(i)} \u2026`,(o.columns||80)-1))},info:i=>n([r(i)]),output:(i,c)=>n([r(`${i}:`),...e(c)])}}export{g as a,l as b};
