import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{c as p,h as i}from"./chunk-2FAXRIMY.js";import"./chunk-B7JULTXP.js";import"./chunk-UJACH6CV.js";import"./chunk-YUYDQ3KR.js";import"./chunk-B7F5GTNU.js";import"./chunk-RJ7AB2FE.js";import"./chunk-WUCNZJQ6.js";import"./chunk-WSNK3Y74.js";import"./chunk-HAEYKZSE.js";import"./chunk-CWFNTHE4.js";import"./chunk-OZSADKEW.js";import"./chunk-HMSP56CM.js";import"./chunk-KOIM42XG.js";import"./chunk-R7JYRJBY.js";import"./chunk-A5IZB4CM.js";
import"./chunk-2SBYXBXK.js";import"./chunk-GAN2DOX5.js";import"./chunk-DZSRRB2I.js";import"./chunk-FNN4N6TT.js";import"./chunk-TB6WDZSW.js";import"./chunk-D5XFTYHV.js";import"./chunk-4BB5C4PG.js";import"./chunk-E7J4MFIB.js";import"./chunk-ADQL6F6G.js";import"./chunk-OKC4JSYL.js";import"./chunk-ERTL6CCZ.js";import{f as m}from"./chunk-Q5PO56NK.js";import"./chunk-OOM3UC77.js";import"./chunk-ZGZ6GXWV.js";import"./chunk-JNKCJYQF.js";
import{a as u}from"./chunk-6HHGO55J.js";import"./chunk-PQ7M7EY4.js";function j(n){return`${n.length>0?n.map(g).map(h).join(`


`):$()}
`}function g(n){let e=n.trim().toLowerCase().split("/")[0],t=i.get(e);if(t)return t;let s=[...i.keys()],r=e?s.filter(l=>l.includes(e)):[],o=m(e,s)||(r.length>0?` Did you mean one of ${r.join(", ")}?`:"");throw new u(`There is no rule "${n}".${o} \`svelte-gate explain\` lists the rules.`)}function $(){let n=Math.max(...[...i.keys()].map(t=>t.length));return[...[...i.values()].map(({id:t,variants:s,summary:r})=>`${t.padEnd(n)}  ${s.usual.severity.padEnd(7)}  ${r}`),"","`svelte-gate explain <rule>`\
 says why a rule matters, and the fix."].join(`
`)}function h({id:n,summary:e,why:t,fix:s,variants:r,exempt:o}){let l=Object.values(r).flatMap(({severity:f,when:c="Usually",breaks:a})=>[`  ${f.padEnd(7)}  ${c}`,...a?[`           Who breaks: ${a}`]:[]]);return[`${n}
  ${e}`,`Why it matters
  ${t}`,["Severity",...l,...o?[`  ${p[o]}`]:[]].join(`
`),`Fix
  ${s}`].join(`

`)}export{j as explainRules};
