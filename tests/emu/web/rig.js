// The built site on a plain loopback server, a headless Chromium to visit it, and the native command
// to compare it with. Nothing here waits for a fixed time: a loaded machine is only slower.

import assert from "node:assert/strict";
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** @import { BrowserContext, Page } from "playwright-core" */

export const ROOT = fileURLToPath(new URL("../../../", import.meta.url));
export const SITE = join(ROOT, "build-web/site");
export const CLOCK = "1977-10-07T09:00:00";
const PATIENCE_MS = 1000 * Number(process.env.WEB_PATIENCE_SECONDS ?? 180);
const QUIET_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
];

/** @type {import("playwright-core")} */
const { chromium } = createRequire(join(ROOT, "build-web/"))("playwright-core");

/** Serves the site's parent, so that the page is tested below the root of its host. */
async function startServer() {
    const args = [
        "-u",
        "-m",
        "http.server",
        "--bind",
        "127.0.0.1",
        "--directory",
        join(SITE, ".."),
        "0",
    ];
    const server = spawn("python3", args, { stdio: ["ignore", "pipe", "ignore"] });
    process.on("exit", () => server.kill());
    let said = "";
    const port = await new Promise((resolve, reject) => {
        server.on("error", reject).on("exit", () => reject(new Error("the server stopped")));
        server.stdout.on("data", (text) => {
            const match = (said += text).match(/ port (\d+) /);
            return match && resolve(match[1]);
        });
    });
    return { server, address: `http://127.0.0.1:${port}/site/` };
}

export async function startRig() {
    const name = process.env.CHROMIUM ?? "chromium";
    const executablePath = execFileSync("sh", ["-c", 'command -v "$0"', name]).toString().trim();
    const { server, address } = await startServer();
    const browser = await chromium.launch({
        executablePath,
        args: QUIET_FLAGS,
        chromiumSandbox: process.getuid?.() !== 0, // as root it does not start with one
        timeout: PATIENCE_MS,
    });
    const folder = mkdtempSync(join(tmpdir(), "cdc6600-web-"));
    /** @type {string[]} */
    const faults = [];

    return {
        address,
        browser,
        folder,

        /**
         * A visitor with nothing stored, who has the page open.
         * @param {string} [place]  what follows index.html in the address
         * @param {import("playwright-core").BrowserContextOptions} [options]
         */
        async visit(place = "", options = {}) {
            const context = await browser.newContext(options);
            context.setDefaultTimeout(PATIENCE_MS);
            context.on("weberror", (error) => faults.push(String(error.error())));
            context.on("console", (line) => {
                if (line.type() === "error" && !line.location().url.endsWith("/favicon.ico")) {
                    faults.push(line.text());
                }
            });
            context.on("request", (request) => {
                const isOwn = request
                    .url()
                    .replace(/^blob:/, "")
                    .startsWith(new URL(address).origin);
                if (!isOwn || request.method() !== "GET") {
                    faults.push(`${request.method()} ${request.url()}`);
                }
            });
            return this.openTab(context, place);
        },

        /** @param {BrowserContext} context */
        async openTab(context, place = "") {
            const page = await context.newPage();
            await page.goto(`${address}index.html${place}`);
            return page;
        },

        /** Closes the visits. None may have had an error, sent anything or asked another site. */
        async endVisits() {
            const seen = [...faults]; // closing may itself cut requests short
            await Promise.all(browser.contexts().map((context) => context.close()));
            faults.length = 0;
            assert.deepEqual(seen, []);
        },

        /**
         * Runs the native command in the rig's folder.
         * @param {string[]} args
         * @param {string} [input]
         */
        native(args, input) {
            const options = { cwd: folder, input, maxBuffer: 2 ** 28 };
            return spawnSync(join(ROOT, "build/cdc6600"), args, { ...options, encoding: "utf8" });
        },

        /**
         * Makes a file in that folder, and returns its path.
         * @param {string} file
         * @param {string | Uint8Array} contents
         */
        write(file, contents) {
            writeFileSync(join(folder, file), contents);
            return join(folder, file);
        },

        async stop() {
            await browser.close();
            server.kill();
            rmSync(folder, { recursive: true, force: true });
        },
    };
}

/**
 * Waits until the element's text matches, and returns it.
 * @param {Page} page
 * @param {string} selector
 * @param {RegExp} pattern
 */
export async function waitForText(page, selector, pattern) {
    const wanted = { selector, source: pattern.source, flags: pattern.flags };
    const text = await page
        .waitForFunction(
            (want) => {
                const found = document.querySelector(want.selector)?.textContent ?? "";
                return new RegExp(want.source, want.flags).test(found) && [found];
            },
            wanted,
            { polling: 20 }, // a tab in the background has no animation frames
        )
        .catch(async (error) => {
            const found = await page.textContent(selector);
            throw new Error(`${selector} never matched ${pattern}; it has: ${found}`, {
                cause: error,
            });
        });
    return /** @type {string[]} */ (await text.jsonValue())[0];
}

/**
 * Waits for the teletype's paper, whose lines run together in its text.
 * @param {Page} page
 * @param {RegExp} pattern
 */
export const waitForPaper = (page, pattern) => waitForText(page, ".xterm-rows", pattern);

/**
 * Types lines on the teletype once it has logged in, and waits for the answer.
 * @param {Page} page
 * @param {string} lines
 * @param {RegExp} answer
 */
export async function converse(page, lines, answer) {
    await waitForPaper(page, /READY\./);
    await page.focus(".xterm-helper-textarea");
    await page.keyboard.type(lines);
    return waitForPaper(page, answer);
}

/**
 * Presses a button, and returns the bytes that it downloads.
 * @param {Page} page
 * @param {string} selector
 */
export async function downloadBy(page, selector) {
    const [download] = await Promise.all([page.waitForEvent("download"), page.click(selector)]);
    return readFileSync(await download.path());
}
