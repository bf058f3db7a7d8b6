// The teletype, the console and the permanent files.

import assert from "node:assert/strict";
import { mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { converse, downloadBy, waitForPaper, waitForText } from "./rig.js";
import { rig, test } from "./suite.js";

/** @import { Page } from "playwright-core" */

/**
 * @param {Page} page
 * @param {string} name  in capitals
 */
const save = (page, name) =>
    converse(
        page,
        `NEW,${name}\n10 TEXT OF ${name}\nSAVE\n`,
        new RegExp(`OF ${name}\\s*SAVE\\s*READY`),
    );

/** @param {Page} page */
async function catalogue(page) {
    await page.click("#link-files");
    return waitForText(page, "#catalogue", /CATALOG OF USERNUM/);
}

test("the teletype logs in, and again after BYE", async () => {
    const page = await rig.visit();
    await converse(page, "display(666*100)\n", /66600.*READY\./);
    await converse(page, "bye\n", /LOG OFF/);
    await page.waitForSelector("#hung-up");
    await converse(page, "\n", /LOG OFF.*READY\./);
});

test("the teletype's FORTRAN button runs its program", async () => {
    const page = await rig.visit();
    await waitForPaper(page, /READY\./);
    await page.getByRole("button", { name: "FORTRAN" }).click();
    await waitForPaper(page, /2\.236067/);
});

test("the console shows the session, and obeys both keyboards", async () => {
    const page = await rig.visit("#console");
    await waitForText(page, "#screen-text-1", /USERNUM/);
    assert.match((await page.getAttribute("#beam-1", "d")) ?? "", /^(M\d+ \d+(L\d+ \d+)+){100,}$/);
    await page.keyboard.type("z.\n");
    await waitForText(page, "#screen-text-0", /Z\. DIRECTORY/);
    for (const key of ["L", "Return"]) {
        await page.locator("#keyboard").getByText(key, { exact: true }).click();
    }
    await waitForText(page, "#screen-text-0", /LIMITS/);
    await page.keyboard.type("shutdown.\n");
    await waitForText(page, "#machine-messages", /the system was shut down/);
    await page.click("#deadstart");
    await waitForText(page, "#lamp", /Running/);
});

test("a saved file is there after a reload, and a deck can read it", async () => {
    const page = await rig.visit();
    await save(page, "POEM");
    await page.reload();
    await converse(page, "OLD,POEM\nLIST\n", /10 TEXT OF POEM/);
    await page.click("#link-cards");
    await page.fill("#deck", "JOB.\nGET(POEM)\nCOPYSBF(POEM,OUTPUT)\n");
    await page.click("#run");
    await waitForText(page, "#printout", /10 TEXT OF POEM/);
});

test("the user pack opens in the native command, and the other way round", async () => {
    const page = await rig.visit();
    await save(page, "WEB");
    await page.click("#link-files");
    mkdirSync(join(rig.folder, "mine"));
    const pack = rig.write("mine/user.pack", await downloadBy(page, "#save-pack"));
    assert.equal(rig.native(["disk", "check", "mine"]).status, 0);
    rig.write("note.txt", "FROM THE HOST\n");
    const run = rig.native(["run", "--system=mine", "--get=WEB=web.txt", "--put=HOST=note.txt"]);
    assert.equal(run.status, 0, run.stderr);
    assert.match(readFileSync(join(rig.folder, "web.txt"), "utf8"), /10 TEXT OF WEB/);

    const other = await rig.visit("#files");
    other.on("dialog", (dialog) => dialog.accept());
    await other.setInputFiles("#open-pack-input", pack);
    await waitForText(other, "#files-status", /is now the user pack/);
    await other.reload();
    await waitForText(other, "#catalogue", /HOST[^]*WEB|WEB[^]*HOST/);
    await other.fill("#file-name", "host");
    assert.equal(String(await downloadBy(other, "#get-file")), "FROM THE HOST\n");
});

test("a pack stored as version 1 of the database opens", async () => {
    rig.write("kept.txt", "FROM AN EARLIER VISIT\n");
    assert.equal(rig.native(["run", "--system=kept", "--put=KEPT=kept.txt"]).status, 0);
    const pack = readFileSync(join(rig.folder, "kept/user.pack")).toString("base64");
    const page = await rig.visit("/../licences.txt"); // of the same site, with no machine
    await page.evaluate(async (base64) => {
        const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
        const request = indexedDB.open("cdc6600", 1);
        request.onupgradeneeded = () => {
            const store = request.result.createObjectStore("user.pack");
            store.put({ generation: 7, length: bytes.length }, "head");
            for (let at = 0; at < bytes.length; at += 32768) {
                const block = new Uint8Array(32768);
                block.set(bytes.subarray(at, at + 32768));
                store.put(block, at / 32768);
            }
        };
        await new Promise((resolve) => (request.onsuccess = resolve));
    }, pack);
    await page.goto(rig.address);
    await converse(page, "GET,KEPT\nCOPY,KEPT,OUTPUT\n", /FROM AN EARLIER VISIT/);
});

test("a file that is no pack is refused as on the command line, and harms nothing", async () => {
    const page = await rig.visit("#files");
    page.on("dialog", (dialog) => dialog.accept("MINE"));
    await page.setInputFiles("#put-file-input", rig.write("mine.txt", "PRECIOUS\n"));
    await waitForText(page, "#files-status", /MINE is stored/);
    mkdirSync(join(rig.folder, "upload"));
    await page.setInputFiles(
        "#open-pack-input",
        rig.write("upload/user.pack", "not a pack\n".repeat(500)),
    );
    await waitForText(page, "#files-status", /was refused/);
    assert.equal(
        await page.textContent("#files-messages"),
        rig.native(["disk", "check", "upload"]).stderr,
    );
    await page.reload();
    await waitForText(page, "#catalogue", /MINE/);
});

test("a second tab works on a copy, and takes over when the first closes", async () => {
    const first = await rig.visit();
    await save(first, "ONE");
    const second = await rig.openTab(first.context());
    await waitForText(second, "#warning", /Another tab has your permanent files/);
    await save(second, "LOST");
    await first.bringToFront();
    await save(first, "TWO");
    await first.close();
    await waitForText(second, "#warning", /Another tab has changed/);
    await second.click("#deadstart");
    await second.waitForSelector("#trouble", { state: "hidden" });
    assert.deepEqual((await catalogue(second)).match(/\b(ONE|TWO|LOST)\b/g)?.sort(), [
        "ONE",
        "TWO",
    ]);
});

test("without locks, as over plain HTTP, the tab that writes first keeps the pack", async () => {
    const first = await rig.visit();
    await first.context().addInitScript("delete Navigator.prototype.locks");
    await save(first, "ONE");
    await first.reload();
    await waitForPaper(first, /READY\./);
    const second = await rig.openTab(first.context());
    await save(second, "TWO");
    await first.bringToFront();
    await save(first, "LOST");
    await waitForText(first, "#warning", /Another tab has changed/);
    await first.reload();
    assert.deepEqual((await catalogue(first)).match(/\b(ONE|TWO|LOST)\b/g)?.sort(), ["ONE", "TWO"]);
});

test("every view fits a phone, and Tab reaches its link", async () => {
    const page = await rig.visit("", { viewport: { width: 340, height: 700 } });
    await waitForPaper(page, /READY\./);
    for (const view of ["console", "cards", "tapes", "scoreboard", "files", "teletype"]) {
        const link = `link-${view}`;
        for (
            let presses = 0;
            (await page.evaluate(() => document.activeElement?.id)) !== link;
            presses++
        ) {
            assert.ok(presses < 40, `Tab does not reach ${link}`);
            await page.keyboard.press("Shift+Tab");
        }
        await page.keyboard.press("Enter");
        await page.waitForSelector(view === "scoreboard" ? "#timeline .cursor" : `#view-${view}`);
        assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 340, view);
    }
});
