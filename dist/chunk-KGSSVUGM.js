import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
var s={start:"start.json",extent:"extent.json",emission:"emission.json"};export{s as a};
