// The page's figures: its size, the time to READY., its speed beside the native command's on the
// Modify job of docs/reference/performance.md, and the cost of idling. Times are medians.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { CLOCK, ROOT, SITE, startRig, waitForPaper, waitForText } from "./rig.js";

const ROUNDS = 5;
const IDLE_SECONDS = 10;

const rig = await startRig();

/** @param {number[]} values */
const median = (values) => values.sort((a, b) => a - b)[values.length >> 1];

/**
 * @param {string} what
 * @param {string} figure
 */
const print = (what, figure) => console.log(`${what.padEnd(44)}${figure}`);

function measureSize() {
    const paths = readdirSync(SITE, { recursive: true }).map((name) => join(SITE, String(name)));
    const files = paths.filter((path) => statSync(path).isFile()).map((path) => readFileSync(path));
    const bytes = files.reduce((sum, file) => sum + gzipSync(file).length, 0);
    print("The whole site, each file in gzip", `${(bytes / 1e6).toFixed(2)} MB (goal: under 2)`);
}

/** Each visit is a first one, with nothing cached and a user pack to format. */
async function measureStart() {
    const times = [];
    for (let round = 0; round < ROUNDS; round++) {
        const page = await rig.visit();
        await waitForPaper(page, /READY\./);
        times.push(await page.evaluate(() => performance.now()));
        await rig.endVisits();
    }
    print("From navigation to READY.", `${(median(times) / 1000).toFixed(2)} s (goal: under 1)`);
}

/** Elapsed time on both sides, from the command or the click to the end of the printout. */
async function measureSpeed() {
    const job = execFileSync(join(ROOT, "tools/scale/run"), ["--job", "modify", "200"], {
        maxBuffer: 2 ** 28,
    });
    const page = await rig.visit(`?clock=${CLOCK}#cards`);
    await waitForText(page, "#lamp", /Running/);
    await page.setInputFiles("#open-deck-input", rig.write("modify.job", job));
    await page.waitForSelector("#deck[placeholder*='not shown']");
    await page.selectOption("#deck-machine", "fresh");
    /** @type {number[][]} */
    const [natives, pages] = [[], []];
    for (let round = 0; round < ROUNDS; round++) {
        const start = performance.now();
        const native = rig.native(["run", `--clock=${CLOCK}`, "modify.job"]);
        const middle = performance.now();
        await page.$eval("#run", (button) => /** @type {HTMLElement} */ (button).click());
        await waitForText(page, "#deck-status", /^Done/);
        pages.push((performance.now() - middle) / 1000);
        natives.push((middle - start) / 1000);
        assert.equal(await page.textContent("#printout"), native.stdout);
    }
    await rig.endVisits();
    const [native, web] = [median(natives), median(pages)];
    print("Modify, 100,000 lines: native, page", `${native.toFixed(2)} s, ${web.toFixed(2)} s`);
    print("Share of the native speed", `${(native / web).toFixed(2)} (goal: at least 0.5)`);
}

/** @param {string} view */
async function measureIdling(view) {
    const page = await rig.visit(`#${view}`);
    const session = await rig.browser.newBrowserCDPSession();
    const processorSeconds = async () =>
        (await session.send("SystemInfo.getProcessInfo")).processInfo.reduce(
            (sum, each) => sum + each.cpuTime,
            0,
        );
    await waitForText(page, "#lamp", /Running/);
    await page.waitForTimeout(IDLE_SECONDS * 1000); // for the browser to finish compiling
    const before = await processorSeconds();
    await page.waitForTimeout(IDLE_SECONDS * 1000);
    const share = ((await processorSeconds()) - before) / IDLE_SECONDS;
    await rig.endVisits();
    print(`Idle at the ${view}, the whole browser`, `${(100 * share).toFixed(1)}% of a core`);
}

try {
    measureSize();
    await measureStart();
    await measureSpeed();
    await measureIdling("teletype");
    await measureIdling("console");
} finally {
    await rig.stop();
}
