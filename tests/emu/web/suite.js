// Gives a file of tests one rig, and each test a fresh start.

import { test as nodeTest } from "node:test";
import { startRig } from "./rig.js";

export const rig = await startRig();
let unfinished = 0;

/**
 * The last test stops the rig. Node would not call an `after` hook while the browser lives.
 * @param {string} name
 * @param {() => Promise<void>} body
 */
export function test(name, body) {
    unfinished++;
    nodeTest(name, () => body().finally(() => rig.endVisits())).finally(
        () => --unfinished === 0 && rig.stop(),
    );
}
