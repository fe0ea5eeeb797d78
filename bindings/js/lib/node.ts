// Node can read the module at once, so its functions work straight after the import.

import { readFileSync } from "node:fs";

import { loadNow } from "./module.js";

loadNow(readFileSync(new URL("../wasm/xqx_bg.wasm", import.meta.url)));

export * from "./index.js";
