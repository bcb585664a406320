import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{d as e}from"./chunk-IAJOWOCX.js";function a(r){switch(r){case"chrome":return e.STABLE;case"chrome-dev":return e.DEV;case"chrome-beta":return e.BETA;case"chrome-canary":return e.CANARY}}export{a};
