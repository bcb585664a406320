import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
function e(s){return{uses:[],imports:[],usages:[],classApi:[],surface:{namedSlots:[],slotProps:!1,events:!1,props:[]},unreadable:s}}export{e as a};
