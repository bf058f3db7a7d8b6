// The card deck editor and the printout.

import { STATUS_STOPPED, addressOptions, operand, runCommand } from "./commands.js";
import { abridge, byId, count, download, find, make, onPick, onSubmit } from "./dom.js";
import { fetchExample, listExamples } from "./examples.js";

/** @import { Output, Result } from "./messages.js" */
/** @import { Station } from "./station.js" */

const LONGEST_EDITED = 500000;
const CYCLES_PER_SECOND = 10000000;
const STATISTIC = /^(\w+)=(\d+)\n/gm;
const ENDINGS = ["Done", "A job step aborted", "The deck was refused", "The machine hung"];

const editor = find("deck", HTMLTextAreaElement);
const menu = find("deck-examples", HTMLSelectElement);
const machines = find("deck-machine", HTMLSelectElement);
const stopButton = find("stop", HTMLButtonElement);
const status = byId("deck-status");

/** @type {File | undefined} until it is edited, a file runs as it is, whatever the editor shows */
let unedited;
/** @type {AbortController | undefined} */
let running;
let hasChosenMachine = false;
let printout = "";

/** @param {string} text */
function showPrintout(text) {
    const isUnchanged = abridge(text) === abridge(printout);
    printout = text.replace(/^\f/, "");
    find("save-printout", HTMLButtonElement).disabled = printout === "";
    if (!isUnchanged) {
        const parts = abridge(printout).split(/(\f)/).filter(Boolean);
        const paper = new DocumentFragment();
        parts.forEach((part) => paper.append(make("span", part === "\f" ? "eject" : "page", part)));
        byId("printout").replaceChildren(paper);
    }
}

/** @param {Output} output */
function showOutput({ printed, messages }) {
    showPrintout(printed);
    byId("deck-messages").textContent = abridge(messages.replace(STATISTIC, ""));
}

/** @param {Result} result */
function summary(result) {
    const ending = result.status === STATUS_STOPPED ? "Stopped" : ENDINGS[result.status];
    const pairs = [...result.messages.matchAll(STATISTIC)].map((match) => [match[1], +match[2]]);
    const { cycles, cpu_instructions: instructions } = Object.fromEntries(pairs);
    if (!cycles) {
        return `${ending}.`;
    }
    const seconds = (cycles / CYCLES_PER_SECOND).toFixed(2);
    const counts = `${count(cycles, "cycle")} and ${count(instructions, "CPU instruction")}`;
    return `${ending}: ${counts}, or ${seconds} s on a real 6600.`;
}

/** @param {Station} station */
async function run(station) {
    running?.abort();
    const controller = (running = new AbortController());
    const isLatest = () => running === controller;
    const control = {
        signal: controller.signal,
        onOutput: (/** @type {Output} */ output) => isLatest() && showOutput(output),
    };
    const deck = unedited ?? new File([editor.value], "deck");
    const files = [deck];
    const options = ["--stats", ...addressOptions(["clock", "devices", "engine"])];
    stopButton.disabled = false;
    status.textContent = "Running…";
    showOutput({ printed: "", messages: "" });
    const result = await (machines.value === "fresh"
        ? runCommand({ args: ["run", ...options, operand(deck)], files }, control)
        : station.submit({ args: ["submit", operand(deck)], files }, control));
    if (isLatest()) {
        stopButton.disabled = true;
        status.textContent = summary(result);
        showOutput(result);
    }
}

/**
 * Examples give the native command's cycle counts, and the user's own decks see the user's files.
 * @param {boolean} isExample
 */
function suggestMachine(isExample) {
    if (!hasChosenMachine) {
        machines.value = isExample ? "fresh" : "live";
    }
}

/**
 * @param {File} file
 * @param {boolean} isExample
 */
async function load(file, isExample) {
    const text = file.size <= LONGEST_EDITED ? await file.text() : "\0";
    const isPlain = !/[\0\ufffd]/.test(text);
    unedited = file;
    editor.value = isPlain ? text : "";
    editor.placeholder = isPlain ? "" : `${file.name} is not shown. Run reads it as it is.`;
    menu.value = isExample ? menu.value : "";
    suggestMachine(isExample);
}

const loadExample = async () => load(await fetchExample(`${menu.value}.job`), true);

/** @param {Station} station */
async function loadFirstDeck(station) {
    const wanted = new URLSearchParams(location.search).get("example");
    await listExamples(menu, ".job");
    const isKnown = wanted !== "" && [...menu.options].some((option) => option.value === wanted);
    if (wanted !== null && !isKnown) {
        status.textContent = `There is no example called “${wanted}”. The menu has them all.`;
    } else if (!unedited && editor.value === "") {
        menu.value = wanted ?? "modify";
        await loadExample();
    }
    if (isKnown) {
        await run(station);
    }
}

/** @param {Station} station */
export function startCards(station) {
    onSubmit("deck-form", () => run(station));
    onPick("open-deck", ([file]) => load(file, false));
    menu.onchange = () => (menu.value ? loadExample() : load(new File([], "deck"), false));
    machines.onchange = () => (hasChosenMachine = true);
    editor.oninput = () => {
        unedited = undefined;
        menu.value = "";
        suggestMachine(false);
    };
    stopButton.onclick = () => running?.abort();
    byId("save-printout").onclick = () => download("printout.txt", printout);
    // Jobs that the teletype submits print here too.
    station.listen(({ printed }) => printed && showPrintout(printout + printed));
    loadFirstDeck(station).catch((error) => (status.textContent = String(error)));
    return { open: (/** @type {File} */ file) => load(file, false) };
}
