/** `npm run test:faults`. It is a script because shells disagree on how to set a variable. */
import { spawnSync } from "node:child_process";

const env = { WAYBILL_FAULT_DELIVERIES: "10000", ...process.env };
const args = ["node_modules/vitest/vitest.mjs", "run", "test/faults", ...process.argv.slice(2)];
process.exitCode = spawnSync(process.execPath, args, { stdio: "inherit", env }).status ?? 1;
