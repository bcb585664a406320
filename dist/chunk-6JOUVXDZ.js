import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
var p=["major","minor","patch"],t=e=>p.find(n=>e.includes(n))??"patch",r=({kind:e})=>/^(peer|engine)-/.test(e),s=({needs:e})=>e==="major";export{p as a,t as b,r as c,s as d};
