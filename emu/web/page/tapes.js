// Shows what is on a tape: `tape extract` gives the listing and the records, and decks.c the decks
// of each library with their history.

import { fetchFile, operand, runCommand } from "./commands.js";
import { abridge, byId, count, download, find, make, onPick } from "./dom.js";
import { zip } from "./zip.js";

/** @import { Result } from "./messages.js" */
/**
 * @typedef {object} Item  something that can be shown and downloaded
 * @property {string} label
 * @property {string} path  in the archive of everything
 * @property {Blob} contents
 * @property {{name: string, history: Blob, sets: Map<string, string>}} [deck]
 */
/** @typedef {{title: string, items: Item[]}} Group */

const MOST_LINES_SHOWN = 20000;
const GOLDEN_ANGLE = 137.5; // between the hues of successive sets

const list = find("tape-items", HTMLSelectElement);
const lowerCase = find("tape-ascii", HTMLInputElement);
const showsDeleted = find("tape-deleted", HTMLInputElement);
const status = byId("tape-status");

/** @type {File[]} */
let reels = [];
/** @type {Item[]} */
let items = [];
/** @type {AbortController | undefined} */
let reading;

/**
 * @param {Result} decks
 * @returns {Group[]}
 */
function libraries({ printed, files }) {
    /** @type {Map<string, number>} */
    const copies = new Map();
    /** @param {string} path  which several remains of one damaged deck may share */
    const unique = (path) => {
        const copy = (copies.get(path) ?? 0) + 1;
        copies.set(path, copy);
        return copy === 1 ? path : path.replace(/\.damaged$|$/, `.${copy}$&`);
    };
    const byName = new Map(files.map((file) => [file.name, file]));
    return printed
        .split(/^library\t/m)
        .slice(1)
        .map((index) => {
            const [[library, kind], ...rows] = index.split("\n").map((row) => row.split("\t"));
            const sets = new Map(
                rows.filter(([tag]) => tag === "set").map((row) => [row[1], row[2]]),
            );
            const decks = rows.filter(([tag]) => tag === "deck");
            return {
                title: `${kind} ${library}`,
                items: decks.map(([, number, name, file, remark]) => ({
                    label: remark ? `${name} (${remark})` : name,
                    path: unique(`${library}/${file}`),
                    contents: byName.get(`${number}.txt`) ?? new Blob(),
                    deck: { name, sets, history: byName.get(`${number}.history`) ?? new Blob() },
                })),
            };
        });
}

/**
 * @param {Result} extraction
 * @returns {Group}
 */
function records({ printed, files }) {
    const listing = { label: "Listing", path: "listing.txt", contents: new Blob([printed]) };
    const each = files.map((file) => ({
        label: file.name,
        path: `records/${file.name}`,
        contents: file,
    }));
    return { title: "The tape", items: [listing, ...each] };
}

/**
 * Neighbouring lines of one set make one row.
 * @param {NonNullable<Item["deck"]>} deck
 */
async function annotate({ name, history, sets }) {
    /** @param {string} version */
    const setName = (version) => (version === "0" ? name : (sets.get(version) ?? "(no set)"));
    const lines = (await history.text())
        .split("\n")
        .slice(0, -1)
        .map((line) => line.split("\t"));
    const shown = lines.filter(([, removed]) => showsDeleted.checked || !removed);
    /** @type {{made: string, removed: string, texts: string[]}[]} */
    const runs = [];
    for (const [made, removed, text] of shown.slice(0, MOST_LINES_SHOWN)) {
        if (runs.at(-1)?.made !== made || runs.at(-1)?.removed !== removed) {
            runs.push({ made, removed, texts: [] });
        }
        runs.at(-1)?.texts.push(`${text}\n`);
    }
    const rows = runs.map(({ made, removed, texts }) => {
        const label = removed ? `${setName(made)} −${setName(removed)}` : setName(made);
        const labels = make("pre", "set", `${label}\n`.repeat(texts.length));
        const text = make("pre", removed ? "deleted" : "", texts.join(""));
        const row = make("div", made === "0" ? "run" : "run changed", labels, text);
        row.style.setProperty("--hue", String(Number(made) * GOLDEN_ANGLE));
        return row;
    });
    const rest = shown.length - MOST_LINES_SHOWN;
    const note = rest > 0 ? `The download has ${count(rest, "more line")}.` : "";
    return [...rows, make("p", "", note)];
}

/** @param {Item} item */
async function render({ deck, path, contents }) {
    if (deck) {
        return annotate(deck);
    }
    return /\.(tap|bin)$/.test(path)
        ? [make("p", "", `This is not text. The download has its ${count(contents.size, "byte")}.`)]
        : [make("pre", "", abridge(await contents.text()))];
}

async function showItem() {
    const item = items[list.selectedIndex];
    const nodes = await render(item);
    if (item === items[list.selectedIndex]) {
        byId("tape-item-name").textContent = item.label;
        byId("tape-text").replaceChildren(...nodes);
        showsDeleted.disabled = !item.deck;
    }
}

/** @param {Group[]} groups */
function showGroups(groups) {
    items = groups.flatMap((group) => group.items);
    list.replaceChildren();
    for (const { title, items: members } of groups) {
        const group = list.appendChild(document.createElement("optgroup"));
        group.label = title;
        members.forEach(({ label }) => group.append(new Option(label)));
    }
    list.selectedIndex = items.findIndex((item) => item.label === "Listing" && !item.deck);
    byId("tape-contents").hidden = false;
    return showItem();
}

/** @param {File[]} files  the reels of one tape, which are taken in the order of their names */
async function open(files) {
    reading?.abort();
    const { signal } = (reading = new AbortController());
    reels = [...files].sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }));
    const names = reels.map((reel) => reel.name).join(", ");
    const operands = [...(lowerCase.checked ? ["--ascii"] : []), ...reels.map(operand), "/out"];
    /** @param {string[]} command */
    const run = (...command) =>
        runCommand({ args: [...command, ...operands], files: reels }, { signal });
    status.textContent = `Reading ${names}…`;
    byId("tape-messages").textContent = "";
    byId("tape-contents").hidden = true;
    const extraction = await run("tape", "extract");
    const decks = / library /.test(extraction.printed) ? await run("decks") : undefined;
    if (signal.aborted) {
        return;
    }
    // Both commands tell of the same damage.
    const messages = new Set(`${extraction.messages}${decks?.messages ?? ""}`.split("\n"));
    byId("tape-messages").textContent = abridge([...messages].join("\n").trim());
    if (extraction.printed === "") {
        status.textContent = `${names} could not be read.`;
        return;
    }
    await showGroups([...(decks ? libraries(decks) : []), records(extraction)]);
    const deckCount = count(items.filter((item) => item.deck).length, "deck");
    status.textContent = `${names}: ${deckCount} and ${count(extraction.files.length, "extracted file")}.`;
}

export function startTapes() {
    /** @param {unknown} error */
    const complain = (error) => (byId("tape-messages").textContent = String(error));
    onPick("open-tape", open);
    byId("practice-tape").onclick = () =>
        fetchFile("practice.bin").then((file) => open([new File([file], "old.tap.bz2")]), complain);
    lowerCase.onchange = () => reels.length > 0 && open(reels);
    list.onchange = showsDeleted.onchange = showItem;
    byId("save-item").onclick = () => {
        const { path, contents, deck } = items[list.selectedIndex];
        download(path.replace(/.*\//, "") + (deck ? ".txt" : ""), contents);
    };
    byId("save-tape").onclick = () =>
        zip(items).then((archive) => download(`${reels[0].name}.zip`, archive), complain);
    return { open };
}
