"use strict";

// src/hosts/entries/lean-v8.ts
var import_node_v8 = require("node:v8");
var { v8_enable_maglev: hasMaglev } = process.config.variables;
if (hasMaglev) (0, import_node_v8.setFlagsFromString)("--no-turbofan");
