// Decks, tapes and bare programs, each against the native command.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { CLOCK, ROOT, converse, downloadBy, waitForText } from "./rig.js";
import { rig, test } from "./suite.js";

/** @import { Page } from "playwright-core" */

const EXAMPLES = join(ROOT, "disk-images/examples");
const MARKUP = "<img src=x onerror=alert(1)>";
const LIBRARY_JOB = `MAKE.
COPYBR(INPUT,SOURCE)
REWIND(SOURCE)
MODIFY(P=0,N=OPL,C=0,F)
SAVE(OPL)
~eor
MAIN
FIRST
SECOND
<B>THIRD</B>
~eor
*CREATE SOURCE
*IDENT FIX
*DECK MAIN
*D 2
CHANGED
*IDENT MORE
*I 3
ADDED
`;

/** @param {string[]} statements  the last of which is labelled GO, and starts the program */
function program(...statements) {
    const lines = ["IDENT GO", "ENTRY GO", ...statements, "END GO"];
    return lines
        .map((line, n) => `${n === lines.length - 2 ? " GO" : "   "}       ${line}\n`)
        .join("");
}

/**
 * @param {Page} page
 * @param {(text: string) => boolean} isWanted
 */
async function waitForDeck(page, isWanted) {
    for (let tries = 0; !isWanted(await page.inputValue("#deck")); tries++) {
        assert.ok(tries < 2000, "the editor never got the deck");
        await page.waitForTimeout(50);
    }
}

/** @param {string} name */
const read = (name) => readFileSync(join(rig.folder, name));

/** @param {string} name */
function makeLibrary(name) {
    assert.equal(rig.native(["run", `--get=OPL=${name}`, "-"], LIBRARY_JOB).status, 0);
    return read(name);
}

/**
 * @param {Page} page
 * @param {string} path
 */
async function openTape(page, path) {
    await page.setInputFiles("#open-tape-input", path);
    const name = path.replace(/.*\//, "").replace(/\W/g, ".");
    return waitForText(page, "#tape-status", new RegExp(`^${name}`));
}

/**
 * The deck that is shown, as "SET TEXT" for each line.
 * @param {Page} page
 */
const annotatedLines = (page) =>
    page.$$eval("#tape-text .run", (runs) =>
        runs.flatMap((run) => {
            const [sets, texts] = [...run.children].map((part) =>
                `${part.textContent}`.trimEnd().split("\n"),
            );
            return texts.map((text, index) => `${sets[index]} ${text}`);
        }),
    );

test("each example has the native printout and counts", async () => {
    const names = readdirSync(EXAMPLES).filter((name) => name.endsWith(".job"));
    const page = await rig.visit(`?example=modify&clock=${CLOCK}`);
    assert.ok(names.length > 5);
    await waitForText(page, "#deck-status", /^Done/);
    assert.match((await page.textContent("#printout")) ?? "", /MODIFICATION COMPLETE/);
    for (const name of names) {
        const native = rig.native(["run", "--stats", `--clock=${CLOCK}`, join(EXAMPLES, name)]);
        const deck = readFileSync(join(EXAMPLES, name), "utf8");
        await page.selectOption("#deck-examples", name.replace(".job", ""));
        await waitForDeck(page, (text) => text === deck);
        await page.click("#run");
        const status = await waitForText(page, "#deck-status", /^(?!Running)/);
        const [, cycles, instructions] =
            native.stderr.match(/^cycles=(\d+)\ncpu_instructions=(\d+)/m) ?? [];
        assert.match(
            status.replaceAll(",", ""),
            new RegExp(`^Done: ${cycles} cycles and ${instructions} `),
            name,
        );
        assert.equal(await page.textContent("#printout"), native.stdout, name);
    }
    assert.equal(
        String(await downloadBy(page, "#save-printout")),
        await page.textContent("#printout"),
    );
});

test("bad decks get the native messages, and markup stays text", async () => {
    const page = await rig.visit(`?example=${encodeURIComponent(MARKUP)}&clock=${CLOCK}`);
    assert.ok((await waitForText(page, "#deck-status", /no example/)).includes(MARKUP));
    await page.selectOption("#deck-machine", "fresh");
    const decks = {
        "aborts.job": "JOB.\n* <B>BOLD</B>\nGET(NONE)\n",
        [MARKUP]: `JOB.\n${"X".repeat(20000)}\n`,
        "binary.job": new Uint8Array([1, 0, 200, 3, 255, 0, 0, 9]),
    };
    for (const [name, deck] of Object.entries(decks)) {
        const path = rig.write(name, deck);
        const native = rig.native(["run", `--clock=${CLOCK}`, name]);
        await page.fill("#deck", "?");
        await page.setInputFiles("#open-deck-input", path);
        await waitForDeck(page, (text) => text !== "?");
        await page.click("#run");
        await waitForText(page, "#deck-status", native.status === 1 ? /aborted/ : /refused/);
        assert.equal(await page.textContent("#deck-messages"), native.stderr);
        assert.equal(await page.textContent("#printout"), native.stdout);
    }
    assert.equal(await page.locator("#view-cards img, #view-cards b").count(), 0);
});

test("Stop ends an endless job on either machine", async () => {
    const page = await rig.visit("#cards");
    await waitForDeck(page, (text) => text !== "");
    await page.fill("#deck", `SPIN,T0.\nCOMPASS(L=0)\nLGO.\n~eor\n${program("EQ GO")}`);
    for (const [machine, ending] of Object.entries({ fresh: /^Stopped/, live: /aborted/ })) {
        await page.selectOption("#deck-machine", machine);
        await page.click("#run");
        await page.click("#stop");
        await waitForText(page, "#deck-status", ending);
    }
});

test("a dropped tape shows each line's set, and gives the text that export does", async () => {
    const bytes = [...makeLibrary("lib.tap")];
    const page = await rig.visit();
    const dataTransfer = await page.evaluateHandle(
        (tape) => {
            const transfer = new DataTransfer();
            transfer.items.add(new File([new Uint8Array(tape.bytes)], tape.name));
            return transfer;
        },
        { bytes, name: MARKUP },
    );
    await page.dispatchEvent("body", "drop", { dataTransfer });
    assert.ok((await waitForText(page, "#tape-status", /1 deck/)).includes(MARKUP));
    assert.equal(
        await page.textContent("#tape-text"),
        rig.native(["tape", "extract", "lib.tap", "records"]).stdout,
    );

    await page.selectOption("#tape-items", "MAIN");
    await waitForText(page, "#tape-item-name", /MAIN/);
    const lines = ["MAIN FIRST", "FIX CHANGED", "MAIN <B>THIRD</B>", "MORE ADDED"];
    assert.deepEqual(await annotatedLines(page), lines);
    await page.check("#tape-deleted");
    await waitForText(page, "#tape-text", /SECOND/);
    assert.deepEqual((await annotatedLines(page)).sort(), [...lines, "MAIN −FIX SECOND"].sort());

    assert.equal(rig.native(["export", "lib.tap", "exported"]).status, 0);
    assert.deepEqual(await downloadBy(page, "#save-item"), read("exported/MAIN"));
    const archive = rig.write("all.zip", await downloadBy(page, "#save-tape"));
    assert.deepEqual(execFileSync("unzip", ["-p", archive, "*/MAIN"]), read("exported/MAIN"));
    execFileSync("unzip", ["-tq", archive]);
});

test("tapes open in each compression, and a damaged one gives what is sound", async () => {
    const input = makeLibrary("packed.tap");
    const page = await rig.visit("#tapes");
    const forms = {
        gz: gzipSync(input),
        bz2: execFileSync("bzip2", { input }),
        xz: execFileSync("xz", { input }),
    };
    for (const [suffix, bytes] of Object.entries(forms)) {
        const status = await openTape(page, rig.write(`packed.tap.${suffix}`, bytes));
        assert.equal(await page.textContent("#tape-messages"), "");
        assert.match(status, /1 deck/);
    }
    await page.click("#practice-tape");
    await waitForText(page, "#tape-status", /^old\.tap\.bz2: /);
    assert.match((await page.textContent("#tape-messages")) ?? "", /damaged at block/);
    await page.selectOption("#tape-items", "GREET");
    await waitForText(page, "#tape-text", /SPELL\s+PRINT\*,"HELLO"/);
});

test("bad and oversized tapes get the native messages, and the page lives on", async () => {
    const page = await rig.visit("#tapes");
    const files = {
        "words.tap": "This is no tape.\n",
        "cut.tap.xz": execFileSync("xz", { input: makeLibrary("whole.tap") }).subarray(0, 40),
        "bomb.tap.gz": Buffer.concat(Array(257).fill(gzipSync(Buffer.alloc(2 ** 20)))),
        "huge.tap": "",
    };
    Object.entries(files).forEach(([name, bytes]) => rig.write(name, bytes));
    truncateSync(join(rig.folder, "huge.tap"), 3 * 2 ** 30);
    for (const name of Object.keys(files)) {
        await openTape(page, join(rig.folder, name));
        const native = rig.native(["tape", "list", name]);
        assert.equal(native.status, 2, name);
        assert.equal(await page.textContent("#tape-messages"), native.stderr.trim());
    }
    await page.click("#link-teletype");
    await converse(page, "display(666*100)\n", /66600/);
});

test("a loop has the native timeline and trace, and can be stepped", async () => {
    const page = await rig.visit("#scoreboard");
    const args = ["--span=400", "--timeline=loop.svg", join(EXAMPLES, "loop.cmp")];
    const trace = rig
        .native(["bare", "--trace", ...args])
        .stdout.split("\n")
        .filter((line) => line.includes("\t"));
    await page.waitForSelector("#timeline .cursor");
    assert.equal(
        await page.textContent("#results"),
        rig.native(["bare", "--show=all", ...args]).stdout,
    );
    const rows = await page.$$eval("#trace tr", (all) =>
        all.map((row) => [...row.children].map((cell) => cell.textContent).join("\t")),
    );
    assert.deepEqual(rows, trace);
    const labels = [...String(read("loop.svg")).matchAll(/<title>(.*?)</g)].map(
        (match) => match[1],
    );
    assert.deepEqual(await page.locator("#timeline title").allTextContents(), labels);

    const [issue] = trace[5].split("\t");
    for (let step = 0; step < 5; step++) {
        await page.click("#instruction-on");
    }
    await waitForText(page, "#cycle-number", new RegExp(`^Cycle ${issue}$`));
    assert.match((await page.textContent("#units")) ?? "", /multiply 1 waitsFX3 X1\*X1/);
    await page.click("#to-end");
    await waitForText(page, "#registers", /X6\d{20}385/); // the sum of the squares of 1 to 10
});

test("a program with errors, or without an end, gets the native messages", async () => {
    const page = await rig.visit("#scoreboard");
    await page.waitForSelector("#timeline .cursor");
    for (const statement of ["SX1 NOWHERE", "EQ GO"]) {
        const source = program(statement);
        rig.write("program", source);
        await page.fill("#program", source);
        await page.keyboard.press("Control+Enter");
        await waitForText(page, "#program-status", /^(?!Running)/);
        const { stderr } = rig.native(["bare", "--limit=10000000", "program"]);
        assert.notEqual(stderr, "");
        assert.equal(await page.textContent("#program-messages"), stderr);
    }
    await page.click("#to-end");
    await waitForText(page, "#cycle-number", /^Cycle 9999999$/);
});
