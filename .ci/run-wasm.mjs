// Runs a Rust test binary for wasm32-unknown-unknown: `node run-wasm.mjs FILE.wasm`.
// That target can't print, so a test that fails shows as a trap, with its name in the backtrace.

// @ts-check
import { readFileSync } from "node:fs";

Error.stackTraceLimit = 40;
const file = process.argv[2];
const { instance } = await WebAssembly.instantiate(readFileSync(file));
const main = /** @type {(argc: number, argv: number) => number} */ (instance.exports.main);
process.exitCode = main(0, 0);
console.log(`${file} exited with ${process.exitCode}`);
