import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{b as l}from"./chunk-K5WBAT2T.js";import{a as c,b as u}from"./chunk-ERTL6CCZ.js";var E=n=>l(n.replaceAll(`\r
`,`
`)),m=({file:n,line:t,column:e,endLine:o,endColumn:i,text:s})=>JSON.stringify([n,t,e,o,i,s]),r=n=>n.line===n.endLine&&n.column===n.endColumn;function f(n,t){let e=t.line-n.endLine||t.column-n.endColumn;return e<0||e===0&&!(r(n)&&r(t))}function d(n){return[...c(u(n,m),({file:t})=>t).values()].flatMap(t=>{let e=[],o=i=>r(i)?0:i.text.length;t.sort((i,s)=>i.line-s.line||i.column-s.column||o(s)-o(i));for(let i of t)(e.length===0||!f(e.at(-1),i))&&e.push(i);return e})}function h(n){let t=d(n.flatMap(o=>o.
edits??[]));if(t.length===0)return{};let e=n.flatMap(o=>Object.entries(o.checksums??{}));return{edits:t,checksums:Object.fromEntries(e)}}export{E as a,m as b,h as c};
