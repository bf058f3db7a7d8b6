// Starts the views, shows the view that the address names, and tells of trouble.

import { startCards } from "./cards.js";
import { startConsole } from "./console.js";
import { byId } from "./dom.js";
import { startFiles } from "./files.js";
import { startScoreboard } from "./scoreboard.js";
import { theStation as station } from "./station.js";
import { startTapes } from "./tapes.js";
import { startTeletype } from "./teletype.js";

/** @import { Keeping } from "./messages.js" */

/** @type {Record<Keeping, string>} */
const WARNINGS = {
    kept: "",
    shared: "Another tab has your permanent files. This one works on a copy, and what it saves is not kept.",
    stale: "Another tab has changed your permanent files, so what this one saves is not kept. Deadstart again to take them up.",
    failed: "The browser is not storing your permanent files. To keep them, download the user pack under Files.",
};

const cards = startCards(station);
const tapes = startTapes();
/** @type {Record<string, {show?: () => unknown}>} */
const views = {
    teletype: startTeletype(station),
    console: startConsole(station),
    cards: {},
    tapes: {},
    scoreboard: startScoreboard(),
    files: startFiles(station),
};

function currentView() {
    const name = location.hash.slice(1);
    const usual = new URLSearchParams(location.search).has("example") ? "cards" : "teletype";
    return Object.hasOwn(views, name) ? name : usual;
}

function watchConsole() {
    station.watch(currentView() === "console" && !document.hidden);
}

function showView() {
    for (const name of Object.keys(views)) {
        byId(`view-${name}`).hidden = name !== currentView();
        byId(`link-${name}`).setAttribute(
            "aria-current",
            name === currentView() ? "page" : "false",
        );
    }
    watchConsole();
    views[currentView()].show?.();
}

function followMachine() {
    const warning = byId("warning");
    const messages = byId("machine-messages");
    const restart = byId("deadstart");
    station.listen((report) => {
        messages.append(report.messages ?? "");
        if (report.keeping) {
            warning.textContent = WARNINGS[report.keeping];
        }
        if (report.state) {
            document.body.dataset.machine = report.state === "down" ? "down" : "up";
            byId("lamp").textContent = report.state === "down" ? "Down" : "Running";
        }
        const isOver = document.body.dataset.machine === "down";
        restart.hidden = !isOver && warning.textContent !== WARNINGS.stale;
        byId("trouble").hidden = !isOver && !warning.textContent && !messages.textContent;
    });
    restart.onclick = () => {
        messages.textContent = "";
        station.deadstart();
    };
}

/** A file dropped anywhere is a tape, unless its name says that it is a deck. */
function takeDrops() {
    /** @param {DragEvent} event */
    const hasFiles = (event) => event.dataTransfer?.types.includes("Files") ?? false;
    document.ondragover = (event) => {
        document.body.classList.toggle("dropping", hasFiles(event));
        return !hasFiles(event);
    };
    document.ondragleave = () => document.body.classList.remove("dropping");
    document.ondrop = (event) => {
        const files = [...(event.dataTransfer?.files ?? [])];
        document.body.classList.remove("dropping");
        if (files.length > 0) {
            const isDeck = /\.job$/i.test(files[0].name);
            event.preventDefault();
            location.hash = isDeck ? "cards" : "tapes";
            (isDeck ? cards.open(files[0]) : tapes.open(files)).catch(console.error);
        }
    };
}

window.onhashchange = showView;
document.onvisibilitychange = watchConsole;
followMachine();
takeDrops();
showView();
station.beginReports();
